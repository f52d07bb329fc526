import { type Awaitable, andThen, isThenable } from '../primitives/awaitable.ts'
import type { ChainStep, Exchange, RunRest } from './contracts.ts'
import { markAsRefusal, recover } from './recover.ts'

/** What to do with a chain's answer. Passing it in spares the request the promise of a `then`. */
type Afterwards = (answer: Response, exchange: Exchange) => Awaitable<Response>

/**
 * Runs steps in order until one answers. It stays synchronous until a step returns a promise. What a
 * step throws is answered by the nearest error handler.
 */
export function runChain(
  steps: readonly ChainStep[],
  exchange: Exchange,
  afterwards: Afterwards = asItIs,
  from = 0,
): Awaitable<Response> {
  return new ChainRun(steps, exchange, afterwards, from).start()
}

const asItIs: Afterwards = (answer) => answer

class ChainRun {
  readonly #exchange: Exchange
  readonly #afterwards: Afterwards
  #steps: readonly ChainStep[]
  #index: number

  constructor(
    steps: readonly ChainStep[],
    exchange: Exchange,
    afterwards: Afterwards,
    index: number,
  ) {
    this.#exchange = exchange
    this.#afterwards = afterwards
    this.#steps = steps
    this.#index = index
  }

  start(): Awaitable<Response> {
    let state: Response | PromiseLike<unknown>
    try {
      state = this.#advance(this.#runStep())
    } catch (thrown) {
      return this.#recover(thrown)
    }
    return isThenable(state) ? this.#waitFor(state) : this.#afterwards(state, this.#exchange)
  }

  async #waitFor(state: Response | PromiseLike<unknown>): Promise<Response> {
    try {
      while (isThenable(state)) state = this.#advance(await state)
    } catch (thrown) {
      return this.#recover(thrown)
    }
    return this.#afterwards(state, this.#exchange)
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
    return () => runChain(steps, this.#exchange, asItIs, next)
  }

  #recover(thrown: unknown): Awaitable<Response> {
    const answer = recover(this.#step.isBuiltIn ? markAsRefusal(thrown) : thrown, this.#exchange)
    return andThen(answer, (response) => this.#afterwards(response, this.#exchange))
  }
}
