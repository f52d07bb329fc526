import { advance, expiryOf } from '../../store/counter.ts'
import type { Entry } from '../../store/entry.ts'
import { memoryStore } from '../../store/memory.ts'
import type { Charge } from '../../store/store.ts'

/** What this isolate knows of a key that KV may not show yet. */
interface Note {
  entry?: Entry | undefined
  /** Until this time the note overrules KV, whose reads may predate a write or a deletion made here. */
  overrules?: number | undefined
  /** How much of the counter has not been written to KV. */
  unsent?: number
  /** Whether the counter has changed since it was written. A grant changes it and adds nothing unsent. */
  changed?: boolean
  /** When this isolate last tried to write the counter. */
  wrote?: number | undefined
}

/** How old a read from KV can be, in milliseconds. */
export const staleness = 60_000

/** Longer values are left to KV alone, so that a few pages do not push out every counter. */
const longestValue = 16_384

/** The notes of one KV namespace, within 8 MiB. Plain data, since promises cannot be shared by requests. */
export class Notes {
  readonly #memory = memoryStore({ maxSize: 8 * 2 ** 20 })

  get(name: string): Note {
    return JSON.parse(this.#memory.get(name) ?? '{}')
  }

  set(name: string, note: Note): void {
    const life = Math.max(staleness, (note.entry?.expires ?? 0) - Date.now())
    if ((note.entry?.value?.length ?? 0) > longestValue) this.#memory.delete(name)
    else this.#memory.set(name, JSON.stringify(note), Math.min(life / 1000, 86_400))
  }
}

export function overrules(note: Note, now: number): boolean {
  return now < (note.overrules ?? 0)
}

/**
 * Joins this isolate's counter with KV's. Each is a lower bound of the truth, and so is KV's plus
 * what was never sent to it, so the higher of those is taken.
 */
export function reconcile(
  note: Note,
  shared: Entry | undefined,
  charge: Charge,
  now: number,
): { entry: Entry; unsent: number } {
  const ours = advance(note.entry?.counter, charge, now)
  const theirs = advance(overrules(note, now) ? undefined : shared?.counter, charge, now)
  const unsent = ours === note.entry?.counter ? (note.unsent ?? 0) : 0
  const isBehind = ours.count + ours.previous < theirs.count + theirs.previous + unsent
  const counter = {
    ...(isBehind ? theirs : ours),
    count: Math.max(ours.count, theirs.count + unsent),
    previous: Math.max(ours.previous, theirs.previous),
    granted: Math.max(ours.granted, theirs.granted),
  }
  return { entry: { expires: expiryOf(counter, charge), counter }, unsent }
}
