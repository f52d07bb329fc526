import type { Context, MiddlewareHandler } from 'hono'
import { createAppState } from './app-state.ts'
import type { Guard } from './chain.ts'
import { finish } from './dispatch.ts'
import { type Exchange, exchangeKey, type LinkedContext } from './exchange.ts'
import { openExchange } from './hono-context.ts'
import { attempt } from './recover.ts'

/** The exchange behind a Hono context. In a plain Hono app, one with the default settings. */
export function exchangeOf(hono: Context): Exchange {
  return (
    (hono as LinkedContext)[exchangeKey] ??
    openExchange(createAppState({ routes: { root: { name: '' } } }), hono)
  )
}

/**
 * Dresses a guard as Hono middleware, for `app.use`, `static use` and plain Hono apps alike.
 * A route's chain takes the guard back out and calls it directly.
 */
export function guardMiddleware(name: string, guard: Guard): MiddlewareHandler {
  const middleware: MiddlewareHandler = async (hono, next) => {
    const exchange = exchangeOf(hono)
    const run = async (): Promise<Response> => {
      const refusal = await guard(exchange)
      if (refusal) return refusal
      await next()
      return hono.res
    }
    if (exchange.app.instance) return run()
    // No Dunder app is here to render a refusal or to finish the response.
    const response = await finish(exchange, await attempt(run, exchange))
    exchange.pending = undefined
    return response
  }
  return Object.assign(Object.defineProperty(middleware, 'name', { value: name }), { guard })
}
