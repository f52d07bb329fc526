// `host.route('/v1', app)` copies the app's list of routes, and the host runs them. So the list
// has one entry before the app's own handlers, to open the exchange, and one after, for its routes.
import type { Context, MiddlewareHandler } from 'hono'
import { runChain } from '../chain.ts'
import type { AppState, Exchange, Lookup } from '../contracts.ts'
import { dispatchStep } from '../dispatch.ts'
import { finish } from '../finish.ts'
import { recover } from '../recover.ts'
import { handlerStep } from '../steps.ts'
import { nextFor } from './handler-step.ts'
import { linkedExchange, openExchange } from './hosted-exchange.ts'
import { type Matched, matchResultOf, reportMatched, unwrapped } from './match-result.ts'

export interface MountHandlers {
  open: MiddlewareHandler
  serve: MiddlewareHandler
  onError(thrown: unknown, context: Context): Response | Promise<Response>
}

export function mountHandlers(app: AppState): MountHandlers {
  const exchangeIn = (context: Context): Exchange => {
    const exchange = linkedExchange(context)
    return exchange?.app === app ? exchange : openExchange(app, context)
  }
  const onError: MountHandlers['onError'] = (thrown, context) =>
    recover(thrown, exchangeIn(context))

  const open: MiddlewareHandler = async (context, next) => {
    const exchange = openExchange(app, context)
    const [matched] = matchResultOf(context)
    const mountPath = matched[context.req.routeIndex]?.[0][1].path ?? '/*'
    cutPrefix(exchange.lookup, mountPath)
    // Hono 4 gives `onError` only what is an Error, and throws the rest on.
    await next().catch((thrown: unknown) => onError(thrown, context))
    // A plain route has answered, and `routePath(c, -1)` should name it and not the entry after it.
    if (!exchange.lookup.route && isEntryOf(serve, matched.at(-1)))
      reportMatched(
        context,
        matchResultOf(context)[0].filter((each) => each !== matched.at(-1)),
      )
    exchange.hono.leaveHost()
    await finish(exchange, context.res)
    // Hono drops the body of an answer to HEAD without closing it.
    if (exchange.method === 'HEAD') context.res.body?.cancel().catch(() => {})
  }

  const serve: MiddlewareHandler = async (context, next) => {
    const exchange = exchangeIn(context)
    const isLast = context.req.routeIndex === matchResultOf(context)[0].length - 1
    // What this app does not know may be for a later route of its host.
    const passOn = handlerStep(async () => {
      exchange.hono.leaveHost()
      await next()
      return context.res
    })
    const hostHasMore = !isLast || exchange.hono.startedInDunder
    const steps = [dispatchStep(hostHasMore ? [passOn] : undefined)]
    await nextFor(exchange, () => runChain(steps, exchange), 'the mounted app')()
  }
  return { open, serve, onError }
}

/** Moves the part of the path that a pattern such as `/v1/*` takes into the look-up's `base`. */
export function cutPrefix(lookup: Lookup, mountPath: string): void {
  lookup.base = lookup.path.split('/', mountPath.split('/').length - 1).join('/')
  lookup.path = lookup.path.slice(lookup.base.length)
}

function isEntryOf(handler: MiddlewareHandler, matched: Matched | undefined): boolean {
  return matched !== undefined && unwrapped(matched[0][0]) === handler
}
