import { cloak, createCloak, Detector, uncloakStream } from 'dunder/cloak'
import { memoryStore } from 'dunder/store'
import { describe, expect, it, vi } from 'vitest'

const through = (stream, chunks) => Array.fromAsync(ReadableStream.from(chunks).pipeThrough(stream))
const detectors = Detector.email()

describe('uncloakStream', () => {
  it('restores a placeholder wherever it is cut', async () => {
    const reply = `Dear {${await cloak('ada@example.com')}}, hello`
    for (let cut = 0; cut <= reply.length; cut++) {
      const chunks = await through(uncloakStream(), [reply.slice(0, cut), reply.slice(cut)])
      expect(chunks.join('')).toBe('Dear {ada@example.com}, hello')
    }
  })

  it('holds back only what may be a placeholder, and gives it up at the end', async () => {
    const placeholder = await cloak('ada@example.com')
    const chunks = ['Hi', ` ${placeholder.slice(0, 9)}`, placeholder.slice(9), ' {a} ', '{{EMA']
    expect(await through(uncloakStream(), chunks)).toEqual([
      'Hi',
      ' ',
      'ada@example.com',
      ' {a} ',
      '{{EMA',
    ])
  })

  it('holds back at most 128 characters', async () => {
    const chunks = await through(uncloakStream(), [`{{${'x'.repeat(126)}`, 'y', 'z'])
    expect(chunks.map((chunk) => chunk.length)).toEqual([129, 1])
  })

  it('never cuts a surrogate pair', async () => {
    expect(await through(uncloakStream(), ['a\ud83d', '\ude00'])).toEqual(['a', '😀'])
  })

  it('reads each vault entry once', async () => {
    const store = memoryStore()
    const { cloak, uncloakStream } = createCloak({ detectors, store })
    const cloaked = await cloak('ada@example.com bo@example.com')
    const get = vi.spyOn(store, 'get')
    expect((await through(uncloakStream(), [...cloaked])).join('')).toBe(
      'ada@example.com bo@example.com',
    )
    expect(get).toHaveBeenCalledOnce()
  })

  it('waits for the end of a placeholder that has no delimiters', async () => {
    const { cloak, uncloakStream } = createCloak({
      detectors,
      placeholders: {
        create: ({ key, index }) => `${key}_${index}`,
        pattern: /(?<key>\w{20})_\d+/,
      },
    })
    const text = Array.from({ length: 12 }, (_, index) => `user${index}@example.com`).join(' ')
    expect((await through(uncloakStream(), [...(await cloak(text))])).join('')).toBe(text)
  })

  it('fails on bytes, and on an unknown placeholder when strict', async () => {
    await expect(through(uncloakStream(), [new Uint8Array(1)])).rejects.toThrow('TextDecoderStream')
    const strict = createCloak({ detectors, strict: true }).uncloakStream()
    await expect(through(strict, [await cloak('ada@example.com')])).rejects.toMatchObject({
      code: 'cloak_placeholder_unknown',
    })
  })
})
