import type { Exchange } from '../../core/contracts.ts'
import { rulesOf } from '../../core/permissions.ts'
import { exchangeOf } from '../../core/scope.ts'
import type { AnyScope } from '../../core/scope-types.ts'
import { decodePath } from '../../http/path.ts'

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

/** What a route to a controller of the convention knows of itself before any request. */
export interface ActionPlace {
  module: string | undefined
  controller: string
  /** `catchAll` has none: it takes its action from the URL. */
  action: string | undefined
  /** Absent where the route was declared in another way. */
  position?: ActionPosition
}

/** Counts of segments: `depth` to the group, and from there `start` to the convention and `end` to the action. */
export interface ActionPosition {
  depth: number
  start: number
  end: number
}

/** It is kept among the route's rules, so that every step of the chain can read it. */
export const actionPlace: unique symbol = Symbol()

export interface HasActionPlace {
  [actionPlace]?: ActionPlace | undefined
}

export function actionPlaceOf(exchange: Exchange): ActionPlace | undefined {
  return (rulesOf(exchange) as HasActionPlace | undefined)?.[actionPlace]
}

/** The module, controller, action and vars of a request that the convention routed. */
export function currentAction(scope: AnyScope): CurrentAction {
  const exchange = exchangeOf(scope)
  const place = actionPlaceOf(exchange)
  if (!place) throw new TypeError('currentAction() works only on routes of the convention')
  return exchange.once(currentAction, () => {
    const { module, controller, action, position } = place
    const [first = 'index', ...vars] = position ? segmentsFromAction(position, exchange) : []
    const get: CurrentAction['get'] = (key) => {
      if (typeof key === 'number') return vars[key]
      const at = vars.indexOf(key)
      return exchange.scope.request.query(key) ?? (at < 0 ? undefined : vars[at + 1])
    }
    return { module, controller, action: action ?? first, vars, get }
  })
}

export function segmentsFromAction({ depth, end }: ActionPosition, { lookup }: Exchange): string[] {
  // Split before it is decoded, so that `%2F` stays in its segment.
  return lookup.path
    .split('/')
    .slice(1 + depth + end)
    .map(decodePath)
}
