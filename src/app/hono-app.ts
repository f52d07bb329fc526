import type { Context, MiddlewareHandler } from 'hono'
import { HonoBase } from 'hono/hono-base'
import { matchedRoutes } from 'hono/route'
import { PatternRouter } from 'hono/router/pattern-router'
import type { H, RouterRoute } from 'hono/types'
import { andThen } from '../http/awaitable.ts'
import { NotFoundError } from '../http/errors.ts'
import type { AppState } from './app-state.ts'
import type { Handler } from './chain.ts'
import { finish, follow, recoverEarly } from './dispatch.ts'
import { type Exchange, exchangeKey, type LinkedContext } from './exchange.ts'
import { openExchange } from './hono-context.ts'
import { attempt } from './recover.ts'
import { adopt } from './reply.ts'
import type { Finder } from './route.ts'

/** A Hono app whose first handler opens the exchange and whose last one runs Dunder's routes. */
export function createHono(state: AppState, find: Finder): HonoBase {
  const exchangeIn = (hono: LinkedContext): Exchange => {
    const exchange = hono[exchangeKey]
    return exchange?.app === state ? exchange : openExchange(state, hono)
  }

  const open: MiddlewareHandler = async (hono, next) => {
    const exchange = openExchange(state, hono)
    mountBelow(exchange, hono)
    // Hono 4 gives `onError` only what is an Error, and throws the rest on.
    await next().catch(async (thrown: unknown) => {
      hono.res = await fail(thrown, hono)
    })
    leave(exchange)
    const response = await finish(exchange, hono.res)
    // Hono drops the body of an answer to HEAD without closing it.
    if (exchange.method === 'HEAD') response.body?.cancel().catch(() => {})
  }

  const serve: MiddlewareHandler = async (hono, next) => {
    const exchange = exchangeIn(hono)
    const isLast = hono.req.routeIndex === matchedRoutes(hono).length - 1
    const run: Handler = () =>
      andThen(find(exchange), (route) => {
        exchange.trace?.unshift(...middlewareTrace(hono, open))
        if (route || isLast) return follow(route, exchange)
        // When mounted, what this app does not know may be for a later route of its host.
        leave(exchange)
        return next().then(() => hono.res)
      })
    return adopt(exchange, await attempt(run, exchange))
  }

  // A plain route's answer is noted before any middleware can compress it. Only middleware takes `next`.
  const watched = (handler: H): H =>
    handler.length > 1
      ? handler
      : (hono, next) =>
          andThen(handler(hono, next), (response: Response | undefined) => {
            exchangeIn(hono).handlerEncoded ??= response?.headers.has('Content-Encoding')
            return response
          })

  const router = new PatternRouter<[H, RouterRoute]>()
  const last: RouterRoute = { basePath: '/', path: '/*', method: 'ALL', handler: serve }
  const app = new HonoBase({
    // A trailing slash does not change which route answers, so it must not change which guards run.
    strict: false,
    router: {
      name: 'Dunder',
      add: (method, path, [handler, route]) => router.add(method, path, [watched(handler), route]),
      match: (method, path) =>
        [
          [
            ...router.match(method, state.site?.['~routed']?.(path) ?? path)[0],
            [[serve, last], {}],
          ],
        ] as never,
    },
  })
  // `route()` copies this list in order, so Dunder's entry stays at the end as others are added.
  app.routes.push(last)
  Object.defineProperty(app.routes, 'push', {
    value: (route: RouterRoute) => app.routes.splice(-1, 0, route),
  })
  app.use(open)

  const fail = async (error: unknown, hono: Context): Promise<Response> => {
    const exchange = exchangeIn(hono)
    return adopt(exchange, await recoverEarly(error, exchange, find))
  }
  app.onError(fail).notFound((hono) => fail(new NotFoundError(), hono))
  return keepAsLastResort(app, state)
}

function middlewareTrace(hono: Context, open: MiddlewareHandler): string[] {
  const ran = matchedRoutes(hono).slice(0, hono.req.routeIndex)
  return ran.flatMap(({ handler }) =>
    handler === open ? [] : `run app middleware ${handler.name}`,
  )
}

/** Hands the Hono context back to the Dunder app that this one is mounted in, if there is one. */
function leave({ linked, outer }: Exchange): void {
  if (linked && outer) linked[exchangeKey] = outer
}

/** Cuts the prefix that the app is mounted under, if any, from the exchange's path. */
function mountBelow(exchange: Exchange, hono: Context): void {
  const prefix = matchedRoutes(hono)[hono.req.routeIndex]?.path ?? '/*'
  if (prefix === '/*') return
  exchange.base = exchange.path.split('/', prefix.split('/').length - 1).join('/')
  exchange.path = exchange.path.slice(exchange.base.length)
}

/** Makes `app.onError` and `app.notFound` follow the `_error` files instead of displacing them. */
function keepAsLastResort(app: HonoBase, state: AppState): HonoBase {
  let onError: Parameters<HonoBase['onError']>[0] | undefined
  let notFound: Parameters<HonoBase['notFound']>[0] | undefined
  const install = (): HonoBase => {
    state.lastResort = (error, { hono, route, thrown = error }) => {
      if (error.status === 404 && (notFound || !route)) return notFound?.(hono)
      return onError?.(thrown, hono)
    }
    return app
  }
  app.onError = (handler) => {
    onError = handler
    return install()
  }
  app.notFound = (handler) => {
    notFound = handler
    return install()
  }
  return app
}
