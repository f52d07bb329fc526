import type { MiddlewareHandler } from 'hono'
import { matchedRoutes } from 'hono/route'
import type { AppState } from '../app/app-state.ts'
import type { Exchange } from '../app/exchange.ts'
import type { Route, Verb } from '../app/route.ts'

const claims = /* @__PURE__ */ new WeakMap<AppState, Set<string>>()

/**
 * Names the place where the running middleware is mounted. It serves as the default
 * namespace: it differs between two limiters of one app, and agrees between instances of that app,
 * which a serial number would not, as each loads its route files in its own order.
 *
 * The name goes into stored keys, so the labels of steps that it is made of are a stored format.
 */
export function claimPlace(exchange: Exchange, middleware: MiddlewareHandler): string {
  const { app, route, method } = exchange
  const { name } = middleware
  if (!route) return `${honoPlace(exchange, middleware)} ${name}`

  const claimed = claims.get(app) ?? new Set()
  // Limiters run in the order of their steps, so those before this one have made their claims.
  let place = stepPlaces(route, method, name).find((candidate) => !claimed.has(candidate))
  // A limiter that other middleware calls has no step of its own.
  for (let serial = 1; !place || claimed.has(place); serial++) place = `${name} #${serial}`
  claims.set(app, claimed.add(place))
  return place
}

function honoPlace(exchange: Exchange, middleware: MiddlewareHandler): string {
  const added = exchange.app.instance?.routes ?? []
  const index = added.findIndex(({ handler }) => handler === middleware)
  // One that is wrapped, or in a plain Hono app, is known only by its turn in this request.
  const routes = index < 0 ? matchedRoutes(exchange.hono) : added
  const places = numbered(routes.map(({ method, path }) => `${method} ${path}`))
  return places[index < 0 ? exchange.hono.req.routeIndex : index] ?? ''
}

function stepPlaces({ chains, endpoints }: Route, method: string, name: string): string[] {
  const endpoint = endpoints.get(method as Verb) ?? endpoints.get('GET')
  const steps = chains[method]?.steps.filter(({ label }) => label?.endsWith(name)) ?? []
  // A folder's step is the same for all that is below it; a method's belongs to that handler.
  return numbered(
    steps.map((step) =>
      endpoint?.steps.includes(step) ? `${step.label}` : `${endpoint?.label} ${name}`,
    ),
  )
}

function numbered(places: string[]): string[] {
  return places.map((place, index) => {
    const before = places.slice(0, index).filter((other) => other === place)
    return `${place} #${before.length + 1}`
  })
}
