import type { ErrorHandler } from '../../core/contracts.ts'
import { methodOf } from '../../core/controller-class.ts'
import { HttpError } from '../../http/errors.ts'
import type { Registry } from './group.ts'
import { callMethod, findController, loadController } from './targets.ts'

class Triggered extends HttpError {}

/**
 * Ends the request with a status, from anywhere. It is offered to `ErrorController.onTrigger`,
 * then to the error handlers whose pattern matches, then to the global ones.
 *
 * @example
 * const user = users.get(params.id) ?? trigger(404)
 */
export function trigger(status = 404, message?: string): never {
  throw new Triggered(status, message)
}

/** `ErrorController.onTrigger`, which is offered every triggered status and every URL without a route. */
export function triggerHandler(registry: Registry): ErrorHandler | undefined {
  const source = findController('ErrorController', registry)
  if (!source) return undefined
  return async (error, exchange) => {
    const { lookup, scope } = exchange
    if (!(error instanceof Triggered) && (lookup.route || error.status !== 404)) return undefined
    const Controller = await loadController(source)
    return (
      methodOf(Controller, 'onTrigger') &&
      callMethod(Controller, 'onTrigger', exchange, [error, scope])
    )
  }
}
