import type { Awaitable } from '../http/awaitable.ts'

/**
 * Expiring values and counters. The rate limiter, webhook de-duplication, the page cache and the
 * cloak vault all run on this. Keys are any text; lifetimes (`ttl`) are in seconds.
 */
export interface Store {
  get(key: string): Awaitable<string | undefined>
  set(key: string, value: string, ttl: number): Awaitable<void>
  /** Sets the value only if the key has none, and tells whether it did. */
  add(key: string, value: string, ttl: number): Awaitable<boolean>
  delete(key: string): Awaitable<void>
}
