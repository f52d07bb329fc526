import { memoryStore } from 'dunder/store'
import { describe, expect, it } from 'vitest'
import { conformance } from './conformance.ts'
import { stoppedClock } from './fakes.ts'

const charge = (limit, window = 600) => ({ cost: 1, limit, window })

function refuse(store, key, window) {
  store.count(key, charge(1, window))
  return store.count(key, charge(1, window))
}

describe('memoryStore', () => {
  conformance(memoryStore)

  it('drops the entry that was used longest ago', () => {
    const store = memoryStore({ maxEntries: 2 })
    store.set('a', '1', 60)
    store.set('b', '2', 60)
    store.get('a')
    store.set('c', '3', 60)
    expect(['a', 'b', 'c'].map(store.get)).toEqual(['1', undefined, '3'])
  })

  it('drops what has expired before what has not', () => {
    const at = stoppedClock()
    const store = memoryStore({ maxEntries: 2 })
    store.set('old', 'kept', 60)
    store.set('brief', 'gone', 1)
    at(2)
    store.set('new', 'kept', 60)
    expect(store.get('old')).toBe('kept')
  })

  it('is bounded in bytes', () => {
    const store = memoryStore({ maxSize: 5000 })
    for (const key of 'abc') store.set(key, 'x'.repeat(1000), 60)
    expect([...'abc'].map((key) => store.get(key)?.length)).toEqual([undefined, 1000, 1000])
  })

  it('throws for a value just too large, and loses nothing', () => {
    const store = memoryStore({ maxSize: 1000 })
    store.set('k', 'x'.repeat(339), 60)
    expect(() => store.set('k', 'x'.repeat(340), 60)).toThrow('1002 bytes cannot fit')
    expect(store.get('k')).toHaveLength(339)
  })

  it.each([1, 5])('keeps refusing through a flood of new keys at a limit of %i', (limit) => {
    const store = memoryStore({ maxEntries: 100 })
    refuse(store, 'abuser')
    for (let index = 0; index < 10_000; index++) store.count(`${index}`, charge(limit))
    expect(store.count('abuser', charge(1)).accepted).toBe(false)
    expect(store.count('0', { ...charge(limit), peek: true }).used).toBe(0)
  })

  it('keeps a client that has reached its limit, and not yet been refused, through a million keys', () => {
    const store = memoryStore()
    store.count('spent', charge(1))
    for (let index = 0; index < 1e6; index++) store.count(`${index}`, charge(5))
    expect(store.count('spent', charge(1)).accepted).toBe(false)
    expect(store.count('899999', { ...charge(5), peek: true }).used).toBe(0)
  })

  it('throws rather than free a refused client, until one expires', () => {
    const at = stoppedClock()
    const store = memoryStore({ maxEntries: 2 })
    refuse(store, 'a', 600)
    refuse(store, 'b', 10)
    expect(() => store.count('c', charge(1))).toThrow('full of clients that are being refused')
    at(10)
    expect(store.count('c', charge(1)).accepted).toBe(true)
    expect(store.count('a', charge(1)).accepted).toBe(false)
  })

  it.each([{ maxEntries: 0 }, { maxSize: Number.NaN }])('refuses the bound %o', (options) => {
    expect(() => memoryStore(options)).toThrow('must be 1 or more')
  })
})
