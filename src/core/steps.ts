import {
  type ChainStep,
  type Exchange,
  noContext,
  type StepDetails,
  type StepOutcome,
} from './contracts.ts'
import { isData, isReply, toResponse } from './reply.ts'

type Run = (exchange: Exchange) => unknown

/** Every step is made here, so that all have one shape and the engine's loop over them stays fast. */
export function createStep(step: Omit<ChainStep, 'wraps'> & { wraps?: boolean }): ChainStep {
  return {
    run: step.run,
    conclude: step.conclude,
    wraps: step.wraps ?? false,
    label: step.label,
    isBuiltIn: step.isBuiltIn ?? false,
    covers: step.covers,
    appliesTo: step.appliesTo,
    guard: step.guard,
    refusals: step.refusals,
    enters: step.enters,
    makes: step.makes,
    listed: step.listed,
  }
}

/** A step that may return what `enter()` may. `name` is for the error if it returns anything else. */
export function guardStep(name: string, run: Run, details?: StepDetails): ChainStep {
  const conclude: ChainStep['conclude'] = (result, exchange) =>
    applyGuardResult(result, exchange, name)
  return createStep({ label: name, ...details, run, conclude })
}

/** The last step of a chain. It may return what a handler may. */
export function handlerStep(run: Run, details?: StepDetails): ChainStep {
  return createStep({ ...details, run, conclude: toResponse })
}

/** A step that runs the rest of the chain itself, and answers. */
export function wrapperStep(run: ChainStep['run'], details?: StepDetails): ChainStep {
  return createStep({ ...details, run, conclude: toResponse, wraps: true })
}

/** Acts on a guard's result: an object joins the context, and a response ends the request. */
export function applyGuardResult(result: unknown, exchange: Exchange, name: string): StepOutcome {
  if (result === undefined || result === null) return undefined
  // A guard that returns `false` means to refuse, so what is not understood must not pass.
  if (typeof result !== 'object')
    throw new TypeError(`${name} must return an object, a Response or nothing`)
  if (!isData(result) && isReply(result)) return toResponse(result, exchange)
  const { scope } = exchange
  // An engine copies one object faster than it merges two.
  scope.context = scope.context === noContext ? { ...result } : { ...scope.context, ...result }
  return undefined
}
