// What Hono's routers return, and where a context keeps it for `c.req.param()` and `hono/route`.
import type { Context } from 'hono'
import type { H, RouterRoute } from 'hono/types'

/** A matched handler, with its parameters: their values, or their places in the result's second list. */
export type Matched<Extra extends unknown[] = unknown[]> = readonly [
  entry: readonly [handler: H, route: RouterRoute, ...Extra],
  params: Record<string, string | number>,
]

export type MatchResult<Extra extends unknown[] = unknown[]> = readonly [
  matched: readonly Matched<Extra>[],
  values?: readonly string[],
]

/** The matched handlers with the values of their parameters, so that two results can be joined. */
export function withValues<Extra extends unknown[]>([
  matched,
  values,
]: MatchResult<Extra>): Matched<Extra>[] {
  if (!values) return [...matched]
  return matched.map(([entry, places]) => {
    const params = Object.entries(places).map(([name, place]) => [name, values[place as number]])
    return [entry, Object.fromEntries(params)]
  })
}

/** The one symbol of Hono's request class names the getter of the result. Hono does not export it. */
function keyOf({ req }: Context): symbol {
  return Object.getOwnPropertySymbols(Object.getPrototypeOf(req))[0] as symbol
}

export function matchResultOf(context: Context): MatchResult {
  return Reflect.get(context.req, keyOf(context))
}

/** Changes what `hono/route` reports for one request. A router shares its own lists between requests. */
export function reportMatched(context: Context, matched: readonly Matched[]): void {
  const value = [matched, matchResultOf(context)[1]]
  Object.defineProperty(context.req, keyOf(context), { value, configurable: true })
}

/** Whether `routeIndex` goes back to a piece of middleware when its `next()` returns, as from Hono 5 on. */
export function restoresRouteIndex(context: Context): boolean {
  return !('matchedRoutes' in context.req)
}

/** A handler as it was written. `route()` wraps those of a sub-app that has an error handler. */
export function unwrapped(handler: H): H {
  const inner = (handler as { __COMPOSED_HANDLER?: H }).__COMPOSED_HANDLER
  return inner ? unwrapped(inner) : handler
}

/** The place of the running handler in the list that `matchedRoutes` gives. */
export function runningIndex({ req }: Context): number {
  return req.routeIndex
}
