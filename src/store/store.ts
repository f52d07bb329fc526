import type { Awaitable } from '../primitives/awaitable.ts'

/**
 * Expiring values and counters. The rate limiter, webhook de-duplication, the page cache and the
 * cloak vault all run on this. Keys are any text; lifetimes (`ttl`) are in seconds.
 * A key holds a value or a counter, never both.
 *
 * @example
 * if (await store.add(`invoice-mail:${id}`, 'sent', 86_400)) await sendInvoice(id)
 */
export interface Store {
  get(key: string): Awaitable<string | undefined>
  set(key: string, value: string, ttl: number): Awaitable<void>
  /** Sets the value only if the key has none, and tells whether it did. */
  add(key: string, value: string, ttl: number): Awaitable<boolean>
  delete(key: string): Awaitable<void>
  /** Adds the charge's cost to a counter if it fits under the limit, in one atomic step. */
  count(key: string, charge: Charge): Awaitable<Tally>
}

/** What to do to a counter. Amounts are whole numbers. */
export interface Charge {
  cost: number
  limit: number
  /** In seconds. A window opens with the first charge that it accepts. */
  window: number
  /** Also counts the window before, by the share of it that lies in the last `window` seconds. */
  sliding?: boolean | undefined
  /** Raises the limit by this much until the window ends. */
  grant?: number | undefined
  /** Kept with the counter if this charge opens it. */
  owner?: string | undefined
  /** Only asks whether the cost would fit, and changes nothing. */
  peek?: boolean | undefined
}

/** A counter as a charge left it. */
export interface Tally {
  /** Whether the cost fitted. One that did not was not counted. */
  accepted: boolean
  used: number
  granted: number
  /** In epoch milliseconds: when the window ends or, after a refusal, when the cost will fit. */
  resetAt: number
  owner?: string | undefined
}

/** What every store that other processes can reach accepts. */
export interface SharedStoreOptions {
  /** Keeps this store's keys apart from those of other apps on the same back end. */
  namespace?: string
}
