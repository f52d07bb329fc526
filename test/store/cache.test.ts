import { cacheStore } from 'dunder/store'
import fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { conformance } from './conformance.ts'

describe('cacheStore', () => {
  conformance(() => cacheStore(new Map()))

  it('deletes from a cache that has only get and set', async () => {
    const map = new Map()
    const store = cacheStore({ get: (key) => map.get(key), set: (key, text) => map.set(key, text) })
    await store.set('key', 'value', 60)
    await store.delete('key')
    expect(await store.get('key')).toBeUndefined()
  })

  it('keeps namespaces apart', async () => {
    const map = new Map()
    await cacheStore(map, { namespace: 'shop' }).set('key', 'value', 60)
    expect(await cacheStore(map, { namespace: 'blog' }).get('key')).toBeUndefined()
    expect(await cacheStore(map, { namespace: 'shop' }).get('key')).toBe('value')
  })

  it('goes on with a key after an update of it never came back', async () => {
    vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] })
    onTestFinished(() => vi.useRealTimers())
    const get = vi.fn().mockReturnValueOnce(new Promise(() => {}))
    const store = cacheStore({ get, set() {} })
    store.add('key', 'lost', 60)
    await vi.waitFor(() => expect(get).toHaveBeenCalled(), 30_000)
    const next = store.add('key', 'next', 60)
    await vi.waitFor(() => expect(vi.getTimerCount()).toBe(1), 30_000)
    await vi.advanceTimersByTimeAsync(15_000)
    expect(await next).toBe(true)
  })

  it('takes any damaged record for an absent one', async () => {
    const field = fc.jsonValue({ maxDepth: 1 })
    const near = fc
      .record({ v: fc.constant(1), expires: field, counter: field })
      .map(JSON.stringify)
    const property = fc.asyncProperty(fc.oneof(fc.string(), fc.json(), near), async (text) => {
      const store = cacheStore({ get: () => text, set() {} })
      expect(await store.get('key')).toBeUndefined()
      expect((await store.count('key', { cost: 1, limit: 1, window: 1 })).used).toBe(1)
    })
    await fc.assert(property, { seed: 5, numRuns: 200 })
  })

  it('says what it takes', () => {
    expect(() => cacheStore({ get() {} })).toThrow('get(key) and set(key, value, ttl)')
  })
})
