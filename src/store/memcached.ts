import { inBatches } from './batch.ts'
import { decodeEntry, encodeEntry, secondsLeft } from './entry.ts'
import { lease, withLocks } from './lock.ts'
import { checkClient, sharedStore } from './shared-store.ts'
import type { SharedStoreOptions, Store } from './store.ts'

/** The part of a `memjs` client that is used. Another client can be wrapped in this shape. */
export interface MemcachedClient {
  get(key: string): Promise<{ value: { toString(): string } | null }>
  set(key: string, value: string, options: { expires: number }): Promise<unknown>
  add(key: string, value: string, options: { expires: number }): Promise<boolean>
  delete(key: string): Promise<unknown>
}

const thirtyDays = 30 * 86_400

/**
 * A store in memcached. Its `incr` cannot stop at a limit, so updates take a lock, made with `add`.
 *
 * @example
 * const store = memcachedStore(memjs.Client.create('127.0.0.1:11211'))
 */
export function memcachedStore(client: MemcachedClient, options?: SharedStoreOptions): Store {
  checkClient(client, 'add', 'memcachedStore takes a memjs client')
  const backend = withLocks({
    read: async (name) => decodeEntry((await client.get(`dunder:${name}`)).value?.toString()),
    write: (name, entry) =>
      entry
        ? client.set(`dunder:${name}`, encodeEntry(entry), expiry(secondsLeft(entry)))
        : client.delete(`dunder:${name}`),
    tryLock: (name) => tryLock(client, `dunder:${name}:lock`),
    unlock: (name) => client.delete(`dunder:${name}:lock`),
  })
  return sharedStore(inBatches(backend, client), options)
}

async function tryLock(client: MemcachedClient, key: string): Promise<boolean> {
  const token = crypto.randomUUID()
  if (await client.add(key, token, expiry(lease / 1000))) return true
  // A client sends `add` again when the reply is late, and the repeat is refused by its own lock.
  return (await client.get(key)).value?.toString() === token
}

function expiry(seconds: number): { expires: number } {
  // memcached's clock ticks once a second, and it reads more than thirty days as a Unix time.
  const life = seconds + 1
  return { expires: life > thirtyDays ? Math.ceil(Date.now() / 1000) + life : life }
}
