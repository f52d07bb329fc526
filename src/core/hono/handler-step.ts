// Hono's handlers and middleware as steps of Dunder's chain, run as Hono's `compose` runs them.
import type { Context, Next } from 'hono'
import type { H } from 'hono/types'
import { editable, isDecodedByFetch } from '../../http/headers.ts'
import type { ChainStep, Exchange, RunRest } from '../contracts.ts'
import { createStep } from '../steps.ts'
import { restoresRouteIndex } from './match-result.ts'
import { noteEncoding, replaceResponse, setHonoResponse, showEarlyHeaders } from './response.ts'

/** For middleware of a route. What it returns gets the context's headers as a handler's response does. */
export function honoMiddlewareStep(middleware: H, label: string): ChainStep {
  return honoStep(middleware, label, (response) => response)
}

/** For what was added to the app itself. What it returns is assigned to `c.res`, as in any Hono app. */
export function honoHandlerStep(handler: H, label: string): ChainStep {
  return honoStep(handler, label, (response, exchange) => {
    const { context } = exchange.hono
    noteEncoding(exchange, response)
    context.res = isDecodedByFetch(response) ? editable(response) : response
    return context.res
  })
}

function honoStep(
  handler: H,
  label: string,
  accept: (response: Response, exchange: Exchange) => Response,
): ChainStep {
  return createStep({
    label,
    wraps: true,
    covers: 'preflight',
    run: (exchange, rest) => handler(contextFor(exchange), nextFor(exchange, rest, label)),
    conclude(result, exchange) {
      const { context } = exchange.hono
      if (context.finalized) return context.res
      if ((result as Response | undefined)?.headers) return accept(result as Response, exchange)
      throw new TypeError(
        typeof result === 'function'
          ? `${label} returned a function. Call it where it is listed: ${handler.name}()`
          : `${label} neither answered nor awaited next()`,
      )
    },
  })
}

function contextFor({ hono, outgoing }: Exchange): Context {
  if (hono.existing) return hono.existing
  for (const changes of outgoing.fixed.changesSince().reverse())
    showEarlyHeaders(hono.context, changes)
  return hono.context
}

/** The `next` of one call of middleware. It leaves the answer of the steps that follow in `c.res`. */
export function nextFor(exchange: Exchange, rest: RunRest, label: string): Next {
  const { context } = exchange.hono
  const { outgoing } = exchange
  const outerHeaders = outgoing.fixed
  let isCalled = false
  return async () => {
    if (isCalled) throw new Error(`${label} called next() twice`)
    isCalled = true
    const { routeIndex } = context.req
    const hadAnswer = context.finalized
    const pending = rest()
    const answer = pending instanceof Promise ? await pending : pending
    // An answer that reached the context meanwhile stands: this one already, or that of a timeout.
    if (hadAnswer || !context.finalized) setHonoResponse(exchange, answer)
    if (outgoing.fixed !== outerHeaders)
      replaceResponse(context, outgoing.applyFixed(context.res, outerHeaders))
    if (restoresRouteIndex(context)) context.req.routeIndex = routeIndex
  }
}
