import type { Context, MiddlewareHandler } from 'hono'
import { type Awaitable, andThen } from '../primitives/awaitable.ts'
import { createAppState } from './app-state.ts'
import { runChain } from './chain.ts'
import type { Exchange, StepDetails } from './contracts.ts'
import { finish } from './finish.ts'
import { passedGuard } from './guards/require-guards.ts'
import { linkedExchange, openExchange } from './hono/hosted-exchange.ts'
import { withOwnStep } from './middleware.ts'
import { markAsRefusal } from './recover.ts'
import { guardStep, handlerStep } from './steps.ts'

type Check = (exchange: Exchange) => Awaitable<Response | undefined>

/** The exchange behind a Hono context. In a plain Hono app, one with the default settings. */
export function exchangeOfContext(context: Context): Exchange {
  return (
    linkedExchange(context) ??
    openExchange(createAppState({ routes: { root: { name: '' } } }), context)
  )
}

/**
 * Makes Hono middleware of one of Dunder's own checks, for `app.use`, `static use` and plain Hono
 * apps alike. The check returns a response or throws to end the request.
 */
export function guardMiddleware(
  name: string,
  decide: Check,
  details?: Pick<StepDetails, 'guard' | 'refusals'>,
): MiddlewareHandler {
  const check = details?.guard ? notingPass(decide) : decide
  const middleware: MiddlewareHandler = async (context, next) => {
    const exchange = exchangeOfContext(context)
    const run = async (): Promise<Response> => {
      try {
        const refusal = await check(exchange)
        if (refusal) return refusal
      } catch (thrown) {
        throw markAsRefusal(thrown)
      }
      await next()
      return context.res
    }
    if (exchange.app.instance) return run()
    // No Dunder app is here to render a refusal or to finish the response.
    return finish(exchange, await runChain([handlerStep(run)], exchange))
  }
  return withOwnStep(name, middleware, guardStep(name, check, { ...details, isBuiltIn: true }))
}

function notingPass(check: Check): Check {
  return (exchange) => {
    if (!exchange.app.requireGuards) return check(exchange)
    return andThen(check(exchange), (refusal) => {
      if (!refusal) exchange.set(passedGuard, true)
      return refusal
    })
  }
}
