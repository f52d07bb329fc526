import type { Exchange } from './exchange.ts'

/** What a request has asked to happen around the sending of its response. */
export class Hooks {
  /** Headers for the response, whichever it turns out to be. Names are in lower case. */
  readonly headers: [string, string][] = []
  readonly before = new Map<string, (response: Response) => unknown>()
  readonly #after = new Map<string, () => unknown>()
  readonly #exchange: Exchange
  /** True until the response is ready, and again while after-work runs. */
  #busy = true

  constructor(exchange: Exchange) {
    this.#exchange = exchange
  }

  addAfter(name: string, work: () => unknown): void {
    this.#after.set(name, work)
    // A stream that is still being written can ask for work when the rest is long done.
    if (!this.#busy) this.startAfter()
  }

  startAfter(): void {
    this.#busy = this.#after.size > 0
    if (!this.#busy) return
    const done = this.#runAfter()
    this.#exchange.execution?.waitUntil?.(done)
  }

  async #runAfter(): Promise<void> {
    // A microtask would run before the runtime has the response.
    await new Promise((resolve) => setTimeout(resolve))
    for (const [name, work] of this.#after) {
      this.#after.delete(name)
      try {
        await work()
      } catch (error) {
        this.#exchange.log(`failed in afterResponse(${name})`, error)
      }
    }
    this.#busy = false
  }
}
