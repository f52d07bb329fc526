import type { Store } from './store.ts'

export interface MemoryStoreOptions {
  maxEntries?: number
  maxBytes?: number
}

interface Entry {
  value: string
  expires: number
  bytes: number
}

/** A bounded store in this process's memory. It answers without promises and runs no timers. */
export function memoryStore(options: MemoryStoreOptions = {}): Store {
  const { maxEntries = 100_000, maxBytes = 32 * 2 ** 20 } = options
  const entries = new Map<string, Entry>()
  let held = 0
  const remove = (key: string): void => {
    held -= entries.get(key)?.bytes ?? 0
    entries.delete(key)
  }
  const get = (key: string): string | undefined => {
    const entry = entries.get(key)
    return entry && entry.expires > Date.now() ? entry.value : undefined
  }
  const set = (key: string, value: string, ttl: number): void => {
    const bytes = 2 * (key.length + value.length)
    if (bytes > maxBytes) throw new RangeError(`A value of ${bytes} bytes is over maxBytes`)
    remove(key)
    for (const oldest of entries.keys()) {
      if (entries.size < maxEntries && held + bytes <= maxBytes) break
      remove(oldest)
    }
    entries.set(key, { value, expires: Date.now() + ttl * 1000, bytes })
    held += bytes
  }
  const add = (key: string, value: string, ttl: number): boolean => {
    if (get(key) !== undefined) return false
    set(key, value, ttl)
    return true
  }
  return { get, set, add, delete: remove }
}
