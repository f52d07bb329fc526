import type { Entry } from './entry.ts'
import { type Linked, RecencyList } from './recency-list.ts'

/** A counter is `spent` when it has reached its limit, and `refusing` once it has turned a charge down. */
export type Standing = 'ordinary' | 'spent' | 'refusing'

interface Slot extends Linked<Slot> {
  readonly key: string
  entry: Entry
  bytes: number
  list: RecencyList<Slot>
}

/** What an engine spends on a slot, its entry and its place in the map, beside their text. */
const overhead = 320

/** The least time between two searches for expired entries, in milliseconds. */
const sweepInterval = 1000

/** Entries within a bound. Room is made from the expired, then from the least recently used. */
export class MemoryTable {
  readonly #slots = new Map<string, Slot>()
  readonly #lists: Record<Standing, RecencyList<Slot>> = {
    ordinary: new RecencyList(),
    spent: new RecencyList(),
    refusing: new RecencyList(),
  }
  readonly #maxEntries: number
  readonly #maxSize: number
  #swept = 0

  constructor(maxEntries: number, maxSize: number) {
    this.#maxEntries = maxEntries
    this.#maxSize = maxSize
  }

  get size(): number {
    return this.#slots.size
  }

  get bytes(): number {
    const { ordinary, spent, refusing } = this.#lists
    return ordinary.bytes + spent.bytes + refusing.bytes
  }

  get(key: string): Entry | undefined {
    return this.#slots.get(key)?.entry
  }

  /** Keeps an entry as the most recently used, or throws and leaves the key as it was. */
  put(key: string, entry: Entry, standing: Standing): void {
    const text = entry.value ?? entry.counter?.owner ?? ''
    const bytes = overhead + 2 * (key.length + text.length)
    const list = this.#lists[standing]
    let slot = this.#slots.get(key)
    if (slot?.bytes === bytes) {
      slot.list.remove(slot)
      slot.entry = entry
      slot.list = list
    } else {
      this.#makeRoom(key, bytes)
      slot = { key, entry, bytes, list, older: undefined, newer: undefined }
      this.#slots.set(key, slot)
    }
    list.append(slot)
  }

  delete(key: string): void {
    const slot = this.#slots.get(key)
    slot?.list.remove(slot)
    this.#slots.delete(key)
  }

  #makeRoom(key: string, bytes: number): void {
    if (bytes > this.#maxSize) {
      throw new RangeError(
        `An entry of ${bytes} bytes cannot fit in a memory store of ${this.#maxSize}. Raise maxSize.`,
      )
    }
    const { ordinary, spent, refusing } = this.#lists
    if (!this.#hasRoom(this, bytes)) this.#sweep()
    if (!this.#hasRoom(refusing, bytes)) {
      throw new RangeError(
        'The memory store is full of clients that are being refused. Raise maxEntries and maxSize.',
      )
    }
    this.delete(key)
    while (!this.#hasRoom(this, bytes)) {
      // Taking from the larger list keeps a flood of either kind from pushing out all of the other.
      const { oldest } = ordinary.bytes >= spent.bytes ? ordinary : spent
      this.delete((oldest as Slot).key)
    }
  }

  #hasRoom(beside: { size: number; bytes: number }, bytes: number): boolean {
    return beside.size < this.#maxEntries && beside.bytes + bytes <= this.#maxSize
  }

  #sweep(): void {
    const now = Date.now()
    if (Math.abs(now - this.#swept) < sweepInterval) return
    this.#swept = now
    for (const { key, entry } of this.#slots.values()) if (entry.expires <= now) this.delete(key)
  }
}
