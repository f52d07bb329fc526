import { admit } from '../../app/admit.ts'
import type { Guard, Step } from '../../app/chain.ts'
import { methodOf } from '../../app/controller-class.ts'
import type { Exchange } from '../../app/exchange.ts'
import { toResponse } from '../../app/reply.ts'
import { isThenable } from '../../http/awaitable.ts'
import { ForbiddenError } from '../../http/errors.ts'
import { type Callable, callHook } from './targets.ts'

/** A guard as `enter()` is one, which may also say `true` or `false`. */
export function beforeStep(
  guard: Callable,
  target: Callable,
  run: (exchange: Exchange) => unknown,
): Step {
  const { label } = guard
  const judge = (result: unknown, exchange: Exchange): ReturnType<Guard> => {
    if (isThenable(result)) return Promise.resolve(result).then((value) => judge(value, exchange))
    if (result === false) return refuse([guard, target], exchange)
    return result === true ? undefined : admit(result, exchange, label)
  }
  return { label, guard: (exchange) => judge(run(exchange), exchange) }
}

async function refuse(parties: Callable[], exchange: Exchange): Promise<Response> {
  const hook = 'onMiddlewareFailure'
  const owner = parties.find(({ owner }) => owner && methodOf(owner.Controller, hook))?.owner
  const answer = owner && (await callHook(owner.Controller, hook, exchange))
  if (answer === undefined) throw new ForbiddenError()
  return toResponse(answer, exchange, 403)
}

/** A controller's `enter()` guards it however it is reached. */
export function enterSteps({ file, owner }: Callable): Step[] {
  if (!owner) return []
  const label = `${file} enter()`
  const guard: Guard = (exchange) =>
    admit(callHook(owner.Controller, 'enter', exchange), exchange, label)
  return [{ label: methodOf(owner.Controller, 'enter') && label, guard }]
}
