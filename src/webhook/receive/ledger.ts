import { withinDeadline } from '../../primitives/store-deadline.ts'
import type { Store } from '../../store/index.ts'

const done = '{"version":1}'

/** Milliseconds for which a lease that comes too late is watched for. Workers allow 30 s in all. */
const lateGrant = 20_000

/**
 * What a store knows of one delivery. The lease and the outcome have a key each, so that a
 * successful delivery writes no key twice: Workers KV refuses two writes to one in a second.
 */
export class Ledger {
  readonly #store: Store
  readonly #key: string
  /** Milliseconds for each call on the store. */
  readonly #timeout: number
  readonly #lease = JSON.stringify({ version: 1, holder: crypto.randomUUID() })
  #adding: unknown

  constructor(store: Store, digest: string, timeout: number) {
    this.#timeout = timeout
    this.#store = store
    this.#key = `webhook:${digest}`
  }

  /** Tries to become the one copy that runs, for `lease` seconds. */
  async claim(lease: number): Promise<'claimed' | 'running' | 'done'> {
    if (await this.#isDone()) return 'done'
    const adding = this.#store.add(`${this.#key}:lease`, this.#lease, lease)
    this.#adding = adding
    const isClaimed = await withinDeadline(adding, this.#timeout)
    // Another copy may have finished, and its lease run out, since the first look.
    if (await this.#isDone()) return 'done'
    return isClaimed ? 'claimed' : 'running'
  }

  async complete(ttl: number): Promise<void> {
    await withinDeadline(this.#store.set(`${this.#key}:done`, done, ttl), this.#timeout)
  }

  async release(): Promise<void> {
    const key = `${this.#key}:lease`
    // A handler that outlived its lease must not take away that of the next copy.
    if ((await withinDeadline(this.#store.get(key), this.#timeout)) !== this.#lease) return
    await withinDeadline(this.#store.delete(key), this.#timeout)
  }

  /**
   * Gives back the lease of a claim that failed, should a slow store grant it after all. The sender's
   * retries would otherwise be turned away until it lapsed. It never rejects.
   */
  async abandon(): Promise<void> {
    try {
      if (await withinDeadline(this.#adding, lateGrant)) await this.release()
    } catch {
      // The claim's failure has been logged, and the lease lapses by itself.
    }
  }

  async #isDone(): Promise<boolean> {
    return (await withinDeadline(this.#store.get(`${this.#key}:done`), this.#timeout)) !== undefined
  }
}
