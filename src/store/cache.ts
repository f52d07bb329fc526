import { type Backend, inBatches } from './batch.ts'
import { decodeEntry, encodeEntry, secondsLeft } from './entry.ts'
import { checkClient, sharedStore } from './shared-store.ts'
import type { SharedStoreOptions, Store } from './store.ts'

type CachedText = string | null | undefined

/** Any cache of text, with or without promises. */
export interface TextCache {
  get(key: string): CachedText | PromiseLike<CachedText>
  /** `ttl` is in whole seconds. A cache that ignores it stays correct, but is never emptied. */
  set(key: string, value: string, ttl: number): unknown
  delete?(key: string): unknown
}

/**
 * A store on any get/set cache. It is exact within one store object, and approximate between
 * processes, which can overwrite each other's counts.
 *
 * @example
 * const store = cacheStore({
 *   get: (key) => keyv.get(key),
 *   set: (key, value, ttl) => keyv.set(key, value, ttl * 1000),
 * })
 */
export function cacheStore(cache: TextCache, options?: SharedStoreOptions): Store {
  for (const method of ['get', 'set']) {
    checkClient(cache, method, 'cacheStore takes an object with get(key) and set(key, value, ttl)')
  }
  const read: Backend['read'] = async (name) => decodeEntry(await cache.get(`dunder:${name}`))
  const update: Backend['update'] = async (name, change) => {
    const key = `dunder:${name}`
    const before = await read(name)
    const after = change(before)
    if (after === before) return
    if (after) await cache.set(key, encodeEntry(after), secondsLeft(after))
    else await (cache.delete ? cache.delete(key) : cache.set(key, '', 1))
  }
  return sharedStore(inBatches({ read, update }), options)
}
