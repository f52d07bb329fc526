import { editableOrStandIn, isHandshake } from '../http/headers.ts'
import { bindToContext } from '../primitives/async-context.ts'

/** What hooks need of their request. */
interface HookOwner {
  /** Whether the response has been handed to the runtime. */
  readonly isAnswered: boolean
  readonly execution: { waitUntil?(work: Promise<unknown>): void } | undefined
  log(event: string, error?: unknown): void
}

/** The work that a request has asked for before and after its response is sent. */
export class Hooks {
  readonly #owner: HookOwner
  readonly #before = new Map<unknown, (response: Response) => unknown>()
  readonly #after = new Map<string, (input: undefined) => unknown>()
  #isRunningAfter = false

  constructor(owner: HookOwner) {
    this.#owner = owner
  }

  get hasBefore(): boolean {
    return this.#before.size > 0
  }

  addBefore(name: unknown, work: (response: Response) => unknown): void {
    this.#before.set(name, bindToContext(work))
  }

  addAfter(name: string, work: () => unknown): void {
    this.#after.set(
      name,
      bindToContext(() => work()),
    )
    // A stream that is still being written can ask for work when the rest is long done.
    if (this.#owner.isAnswered) this.startAfter()
  }

  /** Gives the response to send, and whether a hook put it in place of the one it was shown. */
  async runBefore(response: Response): Promise<[response: Response, isReplaced: boolean]> {
    let isReplaced = false
    for (const [name, work] of this.#before) {
      const shown = editableOrStandIn(response)
      const result = await work(shown)
      if (result instanceof Response && result !== shown) [response, isReplaced] = [result, true]
      else if (!isHandshake(response)) response = shown
      this.#before.delete(name)
    }
    return [response, isReplaced]
  }

  startAfter(): void {
    if (this.#isRunningAfter || !this.#after.size) return
    this.#isRunningAfter = true
    const done = this.#runAfter()
    this.#owner.execution?.waitUntil?.(done)
  }

  async #runAfter(): Promise<void> {
    // A microtask would run before the runtime has the response.
    await new Promise((resolve) => setTimeout(resolve))
    for (const [name, work] of this.#after) {
      this.#after.delete(name)
      try {
        await work(undefined)
      } catch (error) {
        this.#owner.log(`failed in afterResponse(${name})`, error)
      }
    }
    this.#isRunningAfter = false
  }
}
