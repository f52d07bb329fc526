import type { ChainStep, Exchange } from '../../core/contracts.ts'
import { methodOf } from '../../core/controller-class.ts'
import { toResponse } from '../../core/reply.ts'
import { applyGuardResult, createStep, guardStep } from '../../core/steps.ts'
import { ForbiddenError } from '../../http/errors.ts'
import { type Callable, callHook, controllersOf } from './targets.ts'

/** A guard as `enter()` is one, which may also say `true` or `false`. */
export function beforeStep(
  guard: Callable,
  target: Callable,
  run: (exchange: Exchange) => unknown,
): ChainStep {
  const { label } = guard
  const conclude: ChainStep['conclude'] = (result, exchange) => {
    if (result === false) return refuse([guard, target], exchange)
    // `key && { user }` gives it to refuse, and `ok ? null : redirect(…)` to go on.
    if (result === null)
      throw new TypeError(`${label} returned null. Return false to refuse, or true to go on.`)
    if (result instanceof Error) throw result
    return result === true ? undefined : applyGuardResult(result, exchange, label)
  }
  return createStep({ label, run, conclude, makes: controllersOf(guard) })
}

async function refuse(parties: Callable[], exchange: Exchange): Promise<Response> {
  const hook = 'onMiddlewareFailure'
  const owner = parties.find(({ owner }) => owner && methodOf(owner.Controller, hook))?.owner
  const answer = owner && (await callHook(owner.Controller, hook, exchange))
  if (answer === undefined) throw new ForbiddenError()
  return toResponse(answer, exchange, 403)
}

/** A controller's `enter()` guards it however it is reached. */
export function enterSteps(target: Callable): ChainStep[] {
  const { file, owner } = target
  if (!owner) return []
  const name = `${file} enter()`
  const run = (exchange: Exchange): unknown => callHook(owner.Controller, 'enter', exchange)
  const label = methodOf(owner.Controller, 'enter') && name
  return [guardStep(name, run, { label, makes: controllersOf(target) })]
}
