import { outcomeOf, unwatched } from '../primitives/awaitable.ts'
import { assertFunction } from './assert-function.ts'
import type { Chain, ChainOf } from './chain-types.ts'
import { execute } from './engine.ts'
import { rescue, whenReady } from './outcome.ts'
import { Stages, type Transform } from './plan.ts'
import { STOP } from './signals.ts'

type Recover = (error: unknown, last: unknown) => unknown

/** The context of a chain's run. Its transforms never see it. */
interface Recovery {
  readonly recover: Recover | undefined
  gaveUp: boolean
}

/**
 * Starts a chain from a function that makes its first value. Nothing runs until `result()`.
 *
 * @example
 * await chain(() => loadOrders()).pipe((orders) => orders.length).result()
 */
export function chain<Initial>(load: () => Initial): ChainOf<Initial>
/**
 * Starts a chain from a value, or a promise of one. Nothing runs until `result()`.
 *
 * @example
 * chain(10).pipe((n) => n + 5).result() // 15
 */
export function chain<Initial>(value: Initial): ChainOf<Initial>
export function chain(): Chain<undefined>
export function chain(initial?: unknown): unknown {
  return build(new Stages().add({ transform: toTransform(initial) }))
}

function build(stages: Stages, recover?: Recover): unknown {
  let outcome: (() => unknown) | undefined
  return {
    pipe(given: unknown): unknown {
      return build(stages.add({ transform: toTransform(given) }), recover)
    },
    catch(handler: Recover): unknown {
      assertFunction(handler, 'catch')
      return build(stages, handler)
    },
    result(): unknown {
      outcome ??= outcomeOf(() => run(stages, recover))
      return outcome()
    },
  }
}

function run(stages: Stages, recover: Recover | undefined): unknown {
  const recovery: Recovery = { recover, gaveUp: false }
  const result = execute({ stages, watchers: [] }, undefined, recovery, {})
  return whenReady(result, (last) => (recovery.gaveUp ? null : last))
}

function toTransform(given: unknown): Transform {
  // The chain takes up a promise only in `result()`, and it may well reject before that.
  if (given instanceof Promise) unwatched(given)
  const work = typeof given === 'function' ? given : () => given
  return (value, context) => {
    const recovery = context as Recovery
    const { recover } = recovery
    if (!recover) return work(value)
    return rescue(
      () => work(value),
      (error) =>
        whenReady(recover(error, value), (answer) => {
          recovery.gaveUp = answer === STOP
          return answer
        }),
    )
  }
}
