// The `before()` and `after()` of the convention's controllers, which run however a route reaches one.
import type { ChainStep, Exchange } from '../../core/contracts.ts'
import type { ControllerClass } from '../../core/controller.ts'
import { methodOf } from '../../core/controller-class.ts'
import { toResponse } from '../../core/reply.ts'
import { kebabCase } from '../../match/spelling.ts'
import { andThen } from '../../primitives/awaitable.ts'
import { actionsOf, controllerNamed } from './action-names.ts'
import type { ActionPlace } from './current-action.ts'
import type { Group } from './group.ts'
import { beforeStep } from './guard-steps.ts'
import { type Callable, callHook } from './targets.ts'

/** The place of a method that a route names itself, if its class is one of the convention's. */
export function placeOfReference({ owner }: Callable, group: Group): ActionPlace | undefined {
  if (!owner || !(group.hasConvention || group.registry.conventions?.length)) return undefined
  const { Controller, method, key } = owner
  // A class in hand may have lost its name to a minifier, so its actions alone must tell.
  const named = key
    ? controllerNamed(key)
    : (controllerNamed(Controller.name) ?? { module: undefined, controller: '' })
  if (!named) return undefined
  const actions = [
    ...actionsOf(Controller, false),
    ...(named.controller ? actionsOf(Controller, true) : []),
  ]
  if (!actions.length && !methodOf(Controller, 'catchAll')) return undefined
  const action = actions.find((each) => each.method === method)?.action ?? kebabCase(method)
  return { ...named, action }
}

export function hookSteps(target: Callable): ChainStep[] {
  const { file, owner } = target
  if (!owner) return []
  const call = (exchange: Exchange): unknown => runHooks(owner.Controller, exchange)
  return [beforeStep({ label: `${file} before()`, file, name: 'before', call }, target, call)]
}

/** Runs the controller's `before()` and, if that lets the request on, queues its `after()`. */
function runHooks(Controller: ControllerClass, exchange: Exchange): unknown {
  return andThen(callHook(Controller, 'before', exchange), (result) => {
    if (result === false) return false
    if ((result ?? true) !== true) return toResponse(result, exchange)
    if (methodOf(Controller, 'after')) {
      exchange.scope.afterResponse('after()', () => callHook(Controller, 'after', exchange))
    }
    return undefined
  })
}
