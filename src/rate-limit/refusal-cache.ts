import { type Charge, type MemoryStore, memoryStore, type Tally } from '../store/index.ts'

interface Refusal {
  tally: Tally
  cost: number
  limit: number
}

/** Recent refusals, so that a client who keeps knocking costs the store nothing. */
export class RefusalCache {
  /** In seconds. */
  readonly #recheck: number
  /** Not made until it is needed, which with a memory store is never. */
  #memory: MemoryStore | undefined

  constructor(recheck: number) {
    this.#recheck = recheck
  }

  /** The refusal that still answers this charge, if there is one. */
  find(key: string, charge: Charge): Tally | undefined {
    const text = this.#memory?.get(key)
    if (!text) return undefined
    const { tally, cost, limit } = JSON.parse(text) as Refusal
    // In a sliding window each cost has its own time at which it will fit.
    const stands = charge.sliding
      ? charge.cost === cost
      : charge.cost > Math.max(0, limit + tally.granted - tally.used)
    return stands && limit === charge.limit ? tally : undefined
  }

  /** Takes note of what the store has just said. */
  learn(key: string, { cost, limit }: Charge, tally: Tally): void {
    const life = Math.min(this.#recheck, (tally.resetAt - Date.now()) / 1000)
    if (tally.accepted || life <= 0) {
      if (cost) this.forget(key)
      return
    }
    this.#memory ??= memoryStore({ maxEntries: 10_000 })
    this.#memory.set(key, JSON.stringify({ tally, cost, limit } satisfies Refusal), life)
  }

  forget(key: string): void {
    this.#memory?.delete(key)
  }
}
