import type { Store } from '../../store/index.ts'

const done = '{"version":1}'

/**
 * What a store knows of one delivery. The lease and the outcome have a key each, so that a
 * successful delivery writes no key twice: Workers KV refuses two writes to one in a second.
 */
export class Ledger {
  readonly #store: Store
  readonly #key: string
  readonly #lease = JSON.stringify({ version: 1, holder: crypto.randomUUID() })

  constructor(store: Store, digest: string) {
    this.#store = store
    this.#key = `webhook:${digest}`
  }

  /** Tries to become the one copy that runs, for `lease` seconds. */
  async claim(lease: number): Promise<'claimed' | 'running' | 'done'> {
    if (await this.#isDone()) return 'done'
    const isClaimed = await this.#store.add(`${this.#key}:lease`, this.#lease, lease)
    // Another copy may have finished, and its lease run out, since the first look.
    if (await this.#isDone()) return 'done'
    return isClaimed ? 'claimed' : 'running'
  }

  async complete(ttl: number): Promise<void> {
    await this.#store.set(`${this.#key}:done`, done, ttl)
  }

  async release(): Promise<void> {
    const key = `${this.#key}:lease`
    // A handler that outlived its lease must not take away that of the next copy.
    if ((await this.#store.get(key)) === this.#lease) await this.#store.delete(key)
  }

  async #isDone(): Promise<boolean> {
    return (await this.#store.get(`${this.#key}:done`)) !== undefined
  }
}
