import { createCloak, Detector, generateKey, jweEncryptor, redact } from 'dunder/cloak'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'

const settings = { seed: 20_260_314, numRuns: 300 }
const detectors = [Detector.all(), Detector.pattern(/\$.|[\ud800-\udbff]|_1\}/, 'odd')]

describe.each([
  ['in the clear', undefined],
  ['encrypted', jweEncryptor(generateKey())],
])('with a vault %s', async (_, encryptor) => {
  const { cloak, uncloak, uncloakStream } = createCloak({ detectors, encryptor })
  const live = await cloak('live@example.com')
  const piece = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.stringMatching(/^[\d .:@+()%a-f-]{1,24}$/),
    fc.constantFrom('ada@example.com', '202-555-0143', '4242 4242 4242 4242', '2001:db8::1', ' '),
    fc.constantFrom(live, live.slice(0, 12), live.slice(12), live.replace('_1}', '_2}')),
    fc.constantFrom(live.toLowerCase(), live.replace(/[{}_]/g, '\\$&'), '\\{', '\\', '\x1b[1m'),
    fc.constantFrom(
      '{{',
      '}}',
      '{{EMAIL_abc123_1}}',
      '$&',
      '\ud83d',
      '\ude00',
      '\ufeff',
      '\\n',
      '𝟗',
    ),
  )
  const anyText = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(''))

  it('restores any text exactly', () =>
    fc.assert(
      fc.asyncProperty(anyText, async (text) => {
        const cloaked = await cloak(text)
        expect(cloaked).not.toContain('ada@example.com')
        expect(await uncloak(cloaked)).toBe(text)
      }),
      settings,
    ))

  it('restores any JSON value exactly', () =>
    fc.assert(
      fc.asyncProperty(fc.dictionary(anyText, fc.oneof(anyText, fc.jsonValue())), async (value) => {
        expect(JSON.stringify(await uncloak(await cloak(value)))).toBe(JSON.stringify(value))
      }),
      { ...settings, numRuns: 100 },
    ))

  it('restores any text from a stream, in chunks of any size', () =>
    fc.assert(
      fc.asyncProperty(anyText, fc.integer({ min: 1, max: 60 }), async (text, size) => {
        const chunks = (await cloak(text)).match(new RegExp(`[^]{1,${size}}`, 'g')) ?? []
        const output = ReadableStream.from(chunks).pipeThrough(uncloakStream())
        expect((await Array.fromAsync(output)).join('')).toBe(text)
      }),
      settings,
    ))
})

it('redacts a percent-encoded address among any escapes, broken ones too', () => {
  const noise = fc.stringMatching(/^(%[\dA-F]{0,2}|%25|[+\d😀])*$/u)
  fc.assert(
    fc.property(noise, noise, (before, after) => {
      expect(redact(`${before}/ada%40example.com/${after}`)).toContain('/[EMAIL]/')
    }),
    settings,
  )
})

it.each(['1', '.', '@', 'a', '1.', '1 ', 'a@', ':', '{{', '\\', '_', '\x1b[', 'a-1', '{{a_'])(
  'finds an address after 200 KB of "%s"',
  (unit) => {
    const run = unit.repeat(200_000 / unit.length)
    expect(redact(`${run} ada@example.com`).slice(run.length)).toBe(' [EMAIL]')
  },
)
