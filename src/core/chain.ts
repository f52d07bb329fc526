import { type Awaitable, isThenable } from '../primitives/awaitable.ts'
import type { ChainStep, Exchange, RunRest } from './contracts.ts'
import { markAsRefusal, recover } from './recover.ts'

/**
 * Runs steps in order until one answers. It stays synchronous until a step returns a promise, and it
 * never throws: what a step throws is answered by the nearest error handler.
 */
export function runChain(
  steps: readonly ChainStep[],
  exchange: Exchange,
  from = 0,
): Awaitable<Response> {
  return new ChainRun(steps, exchange, from).start()
}

class ChainRun {
  readonly #exchange: Exchange
  #steps: readonly ChainStep[]
  #index: number

  constructor(steps: readonly ChainStep[], exchange: Exchange, index: number) {
    this.#exchange = exchange
    this.#steps = steps
    this.#index = index
  }

  start(): Awaitable<Response> {
    try {
      const state = this.#advance(this.#runStep())
      return isThenable(state) ? this.#waitFor(state) : state
    } catch (thrown) {
      return this.#recover(thrown)
    }
  }

  async #waitFor(pending: PromiseLike<unknown>): Promise<Response> {
    try {
      let state = this.#advance(await pending)
      while (isThenable(state)) state = this.#advance(await state)
      return state
    } catch (thrown) {
      return this.#recover(thrown)
    }
  }

  /** Goes on from the current step's result, until there is an answer or something to wait for. */
  #advance(result: unknown): Response | PromiseLike<unknown> {
    while (!isThenable(result)) {
      const outcome = this.#step.conclude(result, this.#exchange)
      if (outcome === undefined) this.#index++
      else if (!Array.isArray(outcome)) return outcome as Awaitable<Response>
      else {
        this.#steps = outcome
        this.#index = 0
      }
      result = this.#runStep()
    }
    return result
  }

  get #step(): ChainStep {
    return this.#steps[this.#index] as ChainStep
  }

  #runStep(): unknown {
    while (this.#step.appliesTo?.(this.#exchange) === false) this.#index++
    const step = this.#step
    if (step.label) this.#exchange.lookup.trace?.push(`run ${step.label}`)
    return step.run(this.#exchange, (step.wraps ? this.#rest() : undefined) as RunRest)
  }

  #rest(): RunRest {
    const steps = this.#steps
    const next = this.#index + 1
    return () => runChain(steps, this.#exchange, next)
  }

  #recover(thrown: unknown): Awaitable<Response> {
    return recover(this.#step.isBuiltIn ? markAsRefusal(thrown) : thrown, this.#exchange)
  }
}
