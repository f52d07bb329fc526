import { editable } from '../http/headers.ts'
import type { Exchange } from './exchange.ts'

/** What a request has asked to happen around the sending of its response. */
export class Hooks {
  /** Headers for the response, whichever it turns out to be. Names are in lower case. */
  readonly headers: [string, string][] = []
  before: Map<unknown, (response: Response) => unknown> | undefined
  #after: Map<string, () => unknown> | undefined
  readonly #exchange: Exchange
  #isRunning = false

  constructor(exchange: Exchange) {
    this.#exchange = exchange
  }

  addBefore(name: unknown, work: (response: Response) => unknown): void {
    this.before ??= new Map()
    this.before.set(name, work)
  }

  addAfter(name: string, work: () => unknown): void {
    this.#after ??= new Map()
    this.#after.set(name, work)
    // A stream that is still being written can ask for work when the rest is long done.
    if (this.#exchange.isAnswered) this.startAfter()
  }

  async runBefore(response: Response): Promise<Response> {
    for (const work of this.before?.values() ?? []) {
      response = editable(response)
      const result = await work(response)
      if (result instanceof Response) response = result
    }
    return response
  }

  startAfter(): void {
    if (this.#isRunning || !this.#after?.size) return
    this.#isRunning = true
    const done = this.#runAfter(this.#after)
    this.#exchange.execution?.waitUntil?.(done)
  }

  async #runAfter(queue: Map<string, () => unknown>): Promise<void> {
    // A microtask would run before the runtime has the response.
    await new Promise((resolve) => setTimeout(resolve))
    for (const [name, work] of queue) {
      queue.delete(name)
      try {
        await work()
      } catch (error) {
        this.#exchange.log(`failed in afterResponse(${name})`, error)
      }
    }
    this.#isRunning = false
  }
}
