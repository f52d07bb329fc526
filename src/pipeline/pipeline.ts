import { isThenable } from '../primitives/awaitable.ts'
import { assertFunction } from './assert-function.ts'
import { execute, ownContext } from './engine.ts'
import { toMiddleware } from './middleware.ts'
import type { Pipeline, Start } from './pipeline-types.ts'
import { emptyPlan, type Plan, type Transform, type Watcher } from './plan.ts'
import type { BackOf, OpenContext } from './step-types.ts'
import { addSteps } from './steps.ts'

/**
 * Starts a reusable pipeline. `Back` is the type that steps get from `await next()`.
 *
 * @example
 * const price = pipeline<number>()
 *   .pipe('discount', (amount, next) => next(amount * 0.8))
 *   .map((amount) => amount + 1)
 * price(100) // 81
 */
export function pipeline<
  Input,
  Context extends object = OpenContext,
  Back = BackOf<Input>,
>(): Start<Input, Context, Back>
/**
 * Starts a pipeline that holds its input, to run on demand.
 *
 * @example
 * pipeline(100).map((amount) => amount + 1).run() // 101
 */
export function pipeline<Input, Context extends object = OpenContext, Back = BackOf<Input>>(
  input: Input,
  // biome-ignore lint/suspicious/noConfusingVoidType: `void` is what lets `run()` omit its argument
): Pipeline<Input | void, Input, never, false, Context, Back>
export function pipeline(input?: unknown): unknown {
  return build(emptyPlan(), input)
}

function build(plan: Plan, defaultInput: unknown): unknown {
  const { stages, watchers } = plan
  const derive = (changes: Partial<Plan>): unknown => build({ ...plan, ...changes }, defaultInput)
  const run = (input: unknown = defaultInput, context?: object): unknown =>
    execute(plan, input, context ?? ownContext(plan, {}) ?? {}, {})

  // It takes one argument only, or `items.map(pipeline)` would pass an index as the context.
  return Object.assign((input: unknown) => run(input), {
    '~plan': plan,
    run,
    each(inputs: Iterable<unknown>): unknown {
      return runEach(inputs, run)
    },
    pipe(...args: unknown[]): unknown {
      const [name, given] = splitName(args)
      return derive({ stages: addSteps(stages, given, name) })
    },
    map(...args: unknown[]): unknown {
      const [name, transform] = splitName(args)
      assertFunction(transform, 'map')
      return derive({ stages: stages.add({ transform: transform as Transform }, name) })
    },
    only(...names: (string | string[])[]): unknown {
      return derive({ stages: stages.skip('others', names.flat()) })
    },
    without(...names: (string | string[])[]): unknown {
      return derive({ stages: stages.skip('named', names.flat()) })
    },
    flush(): unknown {
      return derive({ stages: emptyPlan().stages })
    },
    watch(watcher: Watcher): unknown {
      assertFunction(watcher, 'watch')
      return derive({ watchers: [...watchers, watcher] })
    },
    catch(recover: Plan['recover']): unknown {
      assertFunction(recover, 'catch')
      return derive({ recover })
    },
    withContext(given: object): unknown {
      if (Object(given) !== given) {
        throw new TypeError('withContext() takes an object, or a function that makes one')
      }
      return derive({ context: typeof given === 'function' ? () => given() : () => given })
    },
    asMiddleware(): unknown {
      return toMiddleware(plan)
    },
  })
}

function splitName([first, second]: unknown[]): [name: string | undefined, work: unknown] {
  return typeof first === 'string' ? [first, second] : [undefined, first]
}

function runEach(inputs: Iterable<unknown>, run: (input: unknown) => unknown): unknown {
  const results: unknown[] = []
  try {
    for (const input of inputs) results.push(run(input))
  } catch (error) {
    // Runs that are under way may fail too, and nobody would be left to hear of it.
    void Promise.allSettled(results)
    throw error
  }
  return results.some(isThenable) ? Promise.all(results) : results
}
