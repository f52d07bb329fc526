import { type ExecutionContext, Hono } from 'hono'
import type { Router } from 'hono/router'
import type { H, RouterRoute } from 'hono/types'
import { mergePath } from 'hono/utils/url'
import type { Awaitable } from '../../primitives/awaitable.ts'
import { appStateKey } from '../app-state.ts'
import { runChain } from '../chain.ts'
import type { AppState, Exchange } from '../contracts.ts'
import { RequestExchange } from '../exchange.ts'
import { finish, withoutBody } from '../finish.ts'
import { AddedRoutes } from './added-routes.ts'
import { withValues } from './match-result.ts'
import { mountHandlers } from './mount.ts'
import { requestMatcher } from './request-matcher.ts'

type ErrorHandler = Parameters<Hono['onError']>[0]
type NotFoundHandler = Parameters<Hono['notFound']>[0]

/** What an app and the apps that its `basePath()` makes do not share. */
interface View {
  basePath: string
  onError?: ErrorHandler
  notFound?: NotFoundHandler
}

/** A Hono app that Dunder serves. Hono takes the routes that are added, and Dunder's chain runs them. */
export function createHonoApp(state: AppState): Hono {
  const added = new AddedRoutes()
  state.honoRoutes = added.list
  return serveWithDunder(new Hono(), state, added, { basePath: '/' })
}

function serveWithDunder(app: Hono, state: AppState, added: AddedRoutes, view: View): Hono {
  const { open, serve, onError } = mountHandlers(state)
  const [first, last] = [entryOf(open, view), entryOf(serve, view)]
  const firstSteps = requestMatcher(state, added, last)

  app.fetch = (request, host, execution?: ExecutionContext) => {
    const exchange = new RequestExchange(state, request, host, execution)
    return runChain(firstSteps(exchange), exchange, send)
  }

  app.router = recordingRouter(added, first, last)
  // Hono pushes each new route to this list too. That goes to a copy: the router has recorded it.
  Object.defineProperty(app, 'routes', { get: () => [first, ...added.list, last] })

  const basePath = app.basePath.bind(app)
  app.basePath = ((path: string) =>
    serveWithDunder(basePath(path) as Hono, { ...state }, added, {
      ...view,
      basePath: mergePath(view.basePath, path),
    })) as typeof app.basePath

  // A host asks the app's own error handler about whatever is thrown in it.
  app.onError(onError)
  keepAsLastResort(app, state, view)
  state.instance = app
  state.middlewareAt = (method, path) =>
    added.match(method, mergePath(view.basePath, path))[0].map(([[, , step]]) => step)
  Object.assign(app.fetch, { [appStateKey]: state })
  return Object.assign(app, { [appStateKey]: state })
}

function send(answer: Response, exchange: Exchange): Awaitable<Response> {
  const response = finish(exchange, answer)
  return exchange.method === 'HEAD' ? Promise.resolve(response).then(withoutBody) : response
}

function entryOf(handler: H, { basePath }: View): RouterRoute {
  return { basePath, path: mergePath(basePath, '*'), method: 'ALL', handler }
}

function recordingRouter(
  added: AddedRoutes,
  first: RouterRoute,
  last: RouterRoute,
): Router<[H, RouterRoute]> {
  return {
    name: 'Dunder',
    add: (_method, _path, [, route]) => added.add(route),
    // Only Hono's own dispatch asks, as Hono 4's `fire()` does. It then hosts the app.
    match(method, path) {
      const [opening, closing] = [first, last].map((route) => [[route.handler, route], {}])
      return [[opening, ...withValues(added.match(method, path)), closing]] as never
    },
  }
}

/** Makes `app.onError` and `app.notFound` follow the `_error` files instead of displacing them. */
function keepAsLastResort(app: Hono, state: AppState, view: View): void {
  const keep = (handlers: Partial<View>): Hono => {
    const { onError, notFound } = Object.assign(view, handlers)
    state.lastResort = (error, { hono, lookup, error: thrown = error }) => {
      if (error.status === 404 && (notFound || !lookup.route)) return notFound?.(hono.context)
      return onError?.(thrown, hono.context)
    }
    return app
  }
  app.onError = (onError) => keep({ onError })
  app.notFound = (notFound) => keep({ notFound })
}
