import { ForbiddenError } from '../http/errors.ts'
import { type Awaitable, andThen } from '../primitives/awaitable.ts'
import type { Exchange } from './contracts.ts'
import type { InputRules } from './input-types.ts'
import { endpointOf } from './route.ts'

/** The rules of the method that is answering a request. */
export function rulesOf({ lookup: { route }, method }: Exchange): InputRules | undefined {
  return route && endpointOf(route, method)?.rules
}

const modes = ['api', 'ajax'] as const

/**
 * Whether the request asks for data with `?api=1` or `?ajax=1` and its route grants that.
 * A route that says nothing of the mode grants nothing; one that denies it refuses with a 403.
 */
export function isDataGranted(exchange: Exchange): Awaitable<boolean> {
  const { scope } = exchange
  const permissions = rulesOf(exchange)?.permissions
  const mode = permissions && modes.find((name) => scope.request.query(name) === '1')
  const permission = mode && permissions[mode]
  if (permission === undefined) return false
  const verdict = exchange.once(modes, () =>
    typeof permission === 'function' ? Promise.resolve(permission(scope)) : permission,
  )
  return andThen(verdict as Awaitable<unknown>, (granted) => {
    if (granted === true) return true
    throw new ForbiddenError(`This route is closed to ${mode} requests`, { code: 'mode_forbidden' })
  })
}
