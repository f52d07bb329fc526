import { sleep } from '../../primitives/timers.ts'
import { decodeEntry, type Entry, encodeEntry, secondsLeft } from '../../store/entry.ts'
import { count, type Operation, perform, type Result } from '../../store/operation.ts'
import { checkClient, type Run, sharedStore } from '../../store/shared-store.ts'
import type { Charge, SharedStoreOptions, Store, Tally } from '../../store/store.ts'
import { Notes, overrules, reconcile, staleness } from './kv-notes.ts'

/** The part of a KV binding that is used. */
export interface KvNamespace {
  get(key: string): Promise<string | null>
  put(key: string, value: string, options: { expirationTtl: number }): Promise<void>
  delete(key: string): Promise<void>
}

/** KV takes one write a second for a key. */
const writeInterval = 1000
const writeAttempts = 4

/** Kept by binding, because a store object is commonly made for one request. */
const tables = /* @__PURE__ */ new WeakMap<KvNamespace, KvTable>()

/**
 * A store in Workers KV. It is exact within an isolate and approximate between them, since KV has
 * nothing atomic and its reads can be a minute old. For exact limits use `durableStore`.
 *
 * @example
 * app.use(rateLimit({ store: (c) => kvStore(c.env.LIMITS), limit: 100, window: 60 }))
 */
export function kvStore(kv: KvNamespace, options?: SharedStoreOptions): Store {
  checkClient(kv, 'put', 'kvStore takes a KV binding. Check its name in wrangler.toml.')
  const table = tables.get(kv) ?? new KvTable(kv)
  tables.set(kv, table)
  const run: Run = (name, operation) =>
    operation.type === 'count' ? table.count(name, operation.charge) : table.run(name, operation)
  return sharedStore(run, options)
}

/** Nothing is awaited between reading a note and replacing it, which is what keeps an isolate exact. */
class KvTable {
  readonly #kv: KvNamespace
  readonly #notes = new Notes()

  constructor(kv: KvNamespace) {
    this.#kv = kv
  }

  async run(name: string, operation: Operation): Promise<Result> {
    const needsEntry = operation.type === 'get' || operation.type === 'add'
    const shared = needsEntry ? await this.#read(name) : undefined
    const now = Date.now()
    const note = this.#notes.get(name)
    const before = overrules(note, now) || note.entry?.counter ? note.entry : shared
    const { entry, result } = perform(before, operation, now)
    if (needsEntry && entry === before) return result

    this.#notes.set(name, { entry, overrules: now + staleness })
    try {
      await this.#writePatiently(name, entry)
    } catch (error) {
      this.#notes.set(name, note)
      throw error
    }
    return result
  }

  async count(name: string, charge: Charge): Promise<Tally> {
    const shared = await this.#read(name)
    const now = Date.now()
    const note = this.#notes.get(name)
    const known = reconcile(note, shared, charge, now)
    const { entry = known.entry, result } = count(known.entry, charge, now)
    const isSpent = entry !== known.entry
    if (charge.peek || !(isSpent || note.changed)) return result

    const unsent = known.unsent + (isSpent ? charge.cost : 0)
    if (now - (note.wrote ?? 0) < writeInterval) {
      this.#notes.set(name, { ...note, entry, unsent, changed: true })
      return result
    }
    this.#notes.set(name, { entry, overrules: note.overrules, wrote: now })
    try {
      await this.#write(name, entry)
    } catch (error) {
      const later = this.#notes.get(name)
      this.#notes.set(name, { ...later, unsent: (later.unsent ?? 0) + unsent, changed: true })
      // A refusal stands whether or not KV has heard of it.
      if (result.accepted && !isThrottled(error)) throw error
    }
    return result
  }

  async #read(name: string): Promise<Entry | undefined> {
    return decodeEntry(await this.#kv.get(`dunder:${name}`))
  }

  #write(name: string, entry: Entry | undefined): Promise<void> {
    if (!entry) return this.#kv.delete(`dunder:${name}`)
    // KV refuses expiries under 60 s, so the real deadline travels with the value.
    const expirationTtl = Math.max(60, secondsLeft(entry))
    return this.#kv.put(`dunder:${name}`, encodeEntry(entry), { expirationTtl })
  }

  /** A value cannot ride on a later write as a count can, so it waits for its turn. */
  async #writePatiently(name: string, entry: Entry | undefined): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.#write(name, entry)
      } catch (error) {
        if (attempt === writeAttempts || !isThrottled(error)) throw error
      }
      await sleep(writeInterval * (1 + Math.random() / 4))
      // What this isolate has written meanwhile is newer, and must not be undone.
      const note = this.#notes.get(name)
      if (overrules(note, Date.now()) && !isSame(note.entry, entry)) return
    }
  }
}

function isSame(one: Entry | undefined, other: Entry | undefined): boolean {
  return one?.expires === other?.expires && one?.value === other?.value
}

function isThrottled(error: unknown): boolean {
  return /\b429\b/.test(String(error))
}
