import type { Exchange } from './exchange.ts'

/** What a request has asked to happen around the sending of its response. */
export class Hooks {
  /** Headers for the response, whichever it turns out to be. Names are in lower case. */
  readonly headers: [string, string][] = []
  readonly before = new Map<string, (response: Response) => unknown>()
  readonly #after = new Map<string, () => unknown>()
  readonly #exchange: Exchange
  #isRunning = false

  constructor(exchange: Exchange) {
    this.#exchange = exchange
  }

  addAfter(name: string, work: () => unknown): void {
    this.#after.set(name, work)
    // A stream that is still being written can ask for work when the rest is long done.
    if (this.#exchange.isAnswered) this.startAfter()
  }

  startAfter(): void {
    if (this.#isRunning || !this.#after.size) return
    this.#isRunning = true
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
    this.#isRunning = false
  }
}
