import { createCloak, Detector } from 'dunder/cloak'
import { describe, expect, it } from 'vitest'

const detectors = [Detector.email(), Detector.pattern(/sk-\d+/, 'api-key')]
const { cloak, uncloak, uncloakStream, forget } = createCloak({ detectors, strict: true })
const secret = 'ada@example.com and sk-12'

const changes = {
  'lower case': (text) => text.toLowerCase(),
  capitals: (text) => text.replace(/\{\{\w+/g, (start) => start.toUpperCase()),
  'escaped underscores': (text) => text.replaceAll('_', '\\_'),
  'escapes inside JSON': (text) => text.replaceAll('_', '\\\\_'),
  'escaped braces': (text) => text.replace(/[{}_]/g, '\\$&'),
  spaces: (text) => text.replaceAll('{{', '{{ ').replaceAll('}}', ' }}'),
}

describe.each(Object.entries(changes))('a placeholder with %s', (_, change) => {
  it('is restored in a text and in an object', async () => {
    const reply = change(await cloak(secret))
    expect(await uncloak(reply)).toBe(secret)
    expect(await uncloak({ [reply]: [reply] })).toEqual({ [secret]: [secret] })
  })

  it('is restored in a stream, a character at a time', async () => {
    const chunks = ReadableStream.from([...change(await cloak(secret))])
    expect((await Array.fromAsync(chunks.pipeThrough(uncloakStream()))).join('')).toBe(secret)
  })

  it('reveals nothing when it is pasted into the input', async () => {
    const pasted = change(await cloak(secret))
    expect(await uncloak(change(await cloak(pasted)))).toBe(pasted)
  })

  it('can be forgotten, and is then an error in strict mode', async () => {
    const reply = change(await cloak(secret))
    await forget(reply)
    await expect(uncloak(reply)).rejects.toMatchObject({ code: 'cloak_placeholder_unknown' })
  })

  it('stays as it is written if it is unknown', async () => {
    const reply = change(await cloak(secret))
    expect(await createCloak({ detectors }).uncloak(reply)).toBe(reply)
  })
})

it('leaves template text alone', async () => {
  const template = '{{ user_name }} {{ITEM_1}} \\{\\{a\\_b\\_1\\}\\}'
  expect(await cloak(template)).toBe(template)
  expect(await uncloak(template)).toBe(template)
})
