import type { Exchange } from '../../core/contracts.ts'
import { exchangeOf } from '../../core/scope.ts'
import type { AnyScope } from '../../core/scope-types.ts'

/** Where the convention sent a request. Names are as the URL spells them. */
export interface CurrentAction {
  module: string | undefined
  controller: string
  action: string
  /** The segments after the action, decoded. */
  vars: string[]
  /** By position in `vars`; or by name, from the query or else from a `/name/value` pair of `vars`. */
  get(key: number | string): string | undefined
}

/** The module, controller, action and vars of a request that the convention routed. */
export function currentAction(scope: AnyScope): CurrentAction {
  return exchangeOf(scope).once(currentAction, () => {
    throw new TypeError('currentAction() works only on routes of the convention')
  })
}

export function recordAction(action: Omit<CurrentAction, 'get'>, exchange: Exchange): void {
  const { vars } = action
  const get: CurrentAction['get'] = (key) => {
    if (typeof key === 'number') return vars[key]
    const at = vars.indexOf(key)
    return exchange.scope.request.query(key) ?? (at < 0 ? undefined : vars[at + 1])
  }
  exchange.once(currentAction, (): CurrentAction => ({ ...action, get }))
}
