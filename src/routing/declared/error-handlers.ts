import { methodOf } from '../../app/controller-steps.ts'
import type { ErrorHandler } from '../../app/recover.ts'
import { HttpError } from '../../http/errors.ts'
import type { Pattern } from '../patterns/parse.ts'
import type { Group, Registry } from './group.ts'
import type { ErrorOptions } from './router-types.ts'
import { valuesOf } from './scoped.ts'
import { findController, instanceOf, loadController, loadTarget } from './targets.ts'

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
    if (!(error instanceof Triggered) && (exchange.route || error.status !== 404)) return undefined
    const Controller = await loadController(source)
    const method = methodOf(Controller, 'onTrigger')
    return (
      method && Reflect.apply(method, await instanceOf(Controller, exchange), [error, exchange])
    )
  }
}

/** A group's `onError` handlers, those with the most specific pattern first. */
export function groupErrorHandlers(group: Group): ErrorHandler[] {
  return group.onError
    .toSorted((a, b) => specificity(b.pattern) - specificity(a.pattern))
    .map((scoped) => async (error, exchange) => {
      const { target, errors } = scoped.what
      if (!valuesOf(scoped, group, exchange) || !isOneOf(errors, error)) return undefined
      return (await loadTarget(target, group)).call(exchange, error, exchange)
    })
}

/** Puts each group's handlers among the `_error` files', just before those at and above its prefix. */
export function withGroupHandlers(files: ErrorHandler[], groups: Group[]): ErrorHandler[] {
  const remaining = [...files]
  const nearer = groups.flatMap((group) => [
    ...remaining.splice(0, remaining.length - group.place.errorHandlers.length),
    ...groupErrorHandlers(group),
  ])
  return [...nearer, ...remaining]
}

/** More names count for more, and at a tie a pattern that ends in `(:root)` counts for less. */
function specificity({ segments, wildcards }: Pattern): number {
  const takesAll = wildcards.at(-1)?.template?.length === 0
  return (segments.length - wildcards.length) * 2 - Number(takesAll)
}

function isOneOf(kinds: ErrorOptions['errors'], error: HttpError): boolean {
  const matches = (kind: NonNullable<typeof kinds>[number]): boolean =>
    typeof kind === 'function'
      ? error instanceof kind || error.cause instanceof kind
      : kind === error.status || kind === error.code
  return kinds?.some(matches) ?? true
}
