import { isThenable, outcomeOf } from '../primitives/awaitable.ts'
import { rescue, whenReady } from './outcome.ts'
import type { Onward, Plan, Run, Stage, Step } from './plan.ts'
import { LAST_STATE, STOP } from './signals.ts'

/** What one call of `execute` works with. */
interface Execution {
  readonly plan: Plan
  readonly context: object
  readonly run: Run
  /** What follows the last stage: an outer pipeline's next step, or an app's next handler. */
  readonly exit: Onward | undefined
}

/** Runs a plan. The result is a promise only if a step that was reached returned a thenable. */
export function execute(
  plan: Plan,
  input: unknown,
  context: object,
  run: Run,
  exit?: Onward,
): unknown {
  const { recover } = plan
  if (!recover) return runFrom({ plan, context, run, exit }, 0, input)

  // A failure beyond the exit unwinds through this plan's steps, but is not this plan's to answer.
  const errorsPastExit: unknown[] = []
  const recordAndRethrow = (error: unknown): never => {
    errorsPastExit.push(error)
    throw error
  }
  const watchedExit = exit && ((value: unknown) => rescue(() => exit(value), recordAndRethrow))
  return rescue(
    () => runFrom({ plan, context, run, exit: watchedExit }, 0, input),
    (error) => {
      if (errorsPastExit.includes(error)) throw error
      return recover(error, input, context)
    },
  )
}

/** The plan's own context for a run, if it has one. */
export function ownContext({ context }: Plan, { additions }: Run): object | undefined {
  if (!context) return undefined
  // The user's object may serve many requests at once, so what belongs to one is laid over it.
  return additions ? Object.assign(Object.create(context()), additions) : context()
}

/** Transforms run in a loop, so that only steps, which wrap what follows them, use the stack. */
function runFrom(execution: Execution, from: number, value: unknown): unknown {
  const stages = execution.plan.stages.all
  for (let index = from; index < stages.length; index++) {
    const stage = stages[index] as Stage
    if (stage.skipped) continue
    if ('step' in stage) return runStep(execution, index, stage.step, value)
    const { transform } = stage
    const result = transform(value, execution.context)
    if (isThenable(result)) return awaitTransform(execution, index, value, result)
    value = valueAfterTransform(execution, index, value, result)
    if (result === STOP) return value
  }
  return execution.exit ? execution.exit(value) : value
}

async function awaitTransform(
  execution: Execution,
  index: number,
  before: unknown,
  pending: PromiseLike<unknown>,
): Promise<unknown> {
  const result = await pending
  const value = valueAfterTransform(execution, index, before, result)
  return result === STOP ? value : runFrom(execution, index + 1, value)
}

/** The value that a transform's result stands for. */
function valueAfterTransform(
  execution: Execution,
  index: number,
  before: unknown,
  result: unknown,
): unknown {
  return notifyWatchers(
    execution,
    index,
    before,
    result === STOP || result === LAST_STATE ? before : result,
  )
}

function runStep(execution: Execution, index: number, step: Step, value: unknown): unknown {
  /** Repeats the result, or the throw, of the step's last call to `next` or `stop`. */
  let outcome: (() => unknown) | undefined
  let isStopped = false
  const handOn = (after: unknown): unknown => notifyWatchers(execution, index, value, after)

  const next: Onward = (...given) => {
    if (!isStopped) {
      const passed = given.length ? given[0] : value
      outcome = outcomeOf(() =>
        whenReady(passed, (ready) => runFrom(execution, index + 1, handOn(ready))),
      )
    }
    return outcome?.()
  }
  const stop: Onward = (...given) => {
    const last = given.length ? given[0] : value
    // Watchers have already heard of a step that stops on the way back.
    const result = outcome ? last : whenReady(last, handOn)
    outcome = () => result
    isStopped = true
    return result
  }

  return whenReady(step(value, next, stop, execution.context, execution.run), (result) => {
    // A step need not return what `next` or `stop` gave it, just as Hono middleware need not.
    if (outcome) return isStopped || result === undefined ? outcome() : result
    if (result !== undefined) return handOn(result)
    const name = nameOf(execution, index)
    throw new TypeError(
      `Step ${name} of the pipeline returned nothing. Call next() or stop() in it.`,
    )
  })
}

/** Gives `after` back. */
function notifyWatchers(
  execution: Execution,
  index: number,
  before: unknown,
  after: unknown,
): unknown {
  for (const watcher of execution.plan.watchers) watcher(nameOf(execution, index), before, after)
  return after
}

function nameOf({ plan }: Execution, index: number): string {
  return plan.stages.all[index]?.name ?? `#${index + 1}`
}
