// The names made here go into stored keys. They are a stored format: to reword one would reset counts.
import type { MiddlewareHandler } from 'hono'
import { matchedRoutes } from 'hono/route'
import type { AppState, Exchange, Route } from '../core/contracts.ts'
import { runningIndex } from '../core/hono/match-result.ts'
import { endpointOf } from '../core/route.ts'

const claims = /* @__PURE__ */ new WeakMap<AppState, Set<string>>()

/**
 * Names the place where the running middleware is mounted. It serves as the default
 * namespace: it differs between two limiters of one app, and agrees between instances of that app,
 * which a serial number would not, as each loads its route files in its own order.
 */
export function claimPlace(exchange: Exchange, middleware: MiddlewareHandler): string {
  const { app, lookup, method } = exchange
  const { name } = middleware
  if (!lookup.route) return `${honoPlace(exchange, middleware)} ${name}`

  const claimed = claims.get(app) ?? new Set()
  // Limiters run in the order of their steps, so those before this one have made their claims.
  let place = stepPlaces(lookup.route, method, name).find((candidate) => !claimed.has(candidate))
  // A limiter that other middleware calls has no step of its own.
  for (let serial = 1; !place || claimed.has(place); serial++) place = `${name} #${serial}`
  claims.set(app, claimed.add(place))
  return place
}

/** In a Dunder app, the format counts one entry for every path ahead of the app's own. */
const dunderEntry = { method: 'ALL', path: '/*' }

function honoPlace({ app, hono }: Exchange, middleware: MiddlewareHandler): string {
  const added = app.honoRoutes.findIndex(({ handler }) => handler === middleware)
  // One that is wrapped, or in a plain Hono app, is known only by its turn in this request.
  const [routes, index] =
    added < 0 ? [matchedRoutes(hono.context), runningIndex(hono.context)] : [app.honoRoutes, added]
  const ahead = added >= 0 || hono.startedInDunder ? [dunderEntry] : []
  const places = numbered([...ahead, ...routes].map(({ method, path }) => `${method} ${path}`))
  return places[ahead.length + index] ?? ''
}

function stepPlaces(route: Route, method: string, name: string): string[] {
  const endpoint = endpointOf(route, method)
  const places = (route.chains[method]?.steps ?? []).flatMap((step) => {
    if (!step.listed?.middleware.name.endsWith(name)) return []
    // A folder's step is the same for all that is below it; a method's belongs to that handler.
    return endpoint?.steps.includes(step)
      ? `${step.listed.file} middleware ${step.listed.middleware.name}`
      : `${endpoint?.file} ${endpoint?.name}() ${name}`
  })
  return numbered(places)
}

function numbered(places: string[]): string[] {
  return places.map((place, index) => {
    const before = places.slice(0, index).filter((other) => other === place)
    return `${place} #${before.length + 1}`
  })
}
