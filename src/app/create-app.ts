import type { Hono } from 'hono'
import type { RouterRoute } from 'hono/types'
import { type AppOptions, createAppState, stateKey } from './app-state.ts'
import { compose, type GuardMiddleware, type Handler, middlewareStep } from './chain.ts'
import { createFinder, finish, follow, recoverEarly } from './dispatch.ts'
import { Exchange } from './exchange.ts'
import { createHono } from './hono-app.ts'
import { attempt } from './recover.ts'
import type { Finder } from './route.ts'
import type { Env } from './types.ts'

/** What `createApp` returns: a Hono app. */
export type App = Hono<{ Bindings: Env }>

/**
 * Makes the app. Default-export it, and wrangler, `deno serve` and `bun` all serve it.
 *
 * @example
 * import routes from '../routes.gen.ts'
 * export default createApp({ routes })
 */
export function createApp(options: AppOptions): App {
  const state = createAppState(options)
  const find = createFinder(state)
  const app = createHono(state, find)
  const { fetch, routes } = app
  let seen = 0
  let direct: Handler | undefined
  app.fetch = (request, host, execution) => {
    if (seen !== routes.length) direct = directHandler(routes, find)
    seen = routes.length
    if (!direct || request.method === 'HEAD') return fetch(request, host, execution)
    const exchange = new Exchange(state, request, host, execution)
    const response = direct(exchange)
    return response instanceof Promise
      ? response.then((ready) => finish(exchange, ready))
      : finish(exchange, response)
  }
  state.instance = app
  return Object.assign(app as App, { [stateKey]: state })
}

/** While all that was added to the app is Dunder's own guards for every path, a request can skip Hono. */
function directHandler(routes: RouterRoute[], find: Finder): Handler | undefined {
  const added = routes.slice(1, -1)
  const isGuard = ({ method, path, handler }: RouterRoute): unknown =>
    method === 'ALL' && path === '/*' && (handler as GuardMiddleware).guard
  if (!added.every(isGuard)) return undefined

  const dispatch: Handler = (exchange) => {
    const route = find(exchange)
    return route instanceof Promise
      ? route.then((found) => follow(found, exchange))
      : follow(route, exchange)
  }
  const routed: Handler = (exchange) => attempt(dispatch, exchange)
  if (!added.length) return routed
  const guarded = compose(
    added.map(({ handler }) => middlewareStep(handler, 'app')),
    routed,
  )
  return (exchange) => attempt(guarded, exchange, (error) => recoverEarly(error, exchange, find))
}
