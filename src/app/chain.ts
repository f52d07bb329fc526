import type { MiddlewareHandler } from 'hono'
import { type Awaitable, andThen } from '../http/awaitable.ts'
import type { Exchange } from './exchange.ts'
import { attempt } from './recover.ts'
import { adopt } from './reply.ts'

export type Handler = (exchange: Exchange) => Awaitable<Response>

/** One link of a route's chain. It is given what follows it once, when the chain is composed. */
export interface Step {
  /** What traces call it, unless it is not worth their mention. */
  label: string | undefined
  link(next: Handler): Handler
  /** Whether it also runs for an OPTIONS request that the route has no handler for, as CORS must. */
  preflight?: boolean
}

/** Returns a response to end the request, or nothing to let it go on. */
export type Guard = (exchange: Exchange) => Awaitable<Response | undefined>

/** Middleware that Dunder's chain can run as a plain guard, with no Hono context and no promise. */
export type GuardMiddleware = MiddlewareHandler & { guard?: Guard }

/** Joins steps and a handler into one function, which stays synchronous until a step is not. */
export function compose(steps: readonly Step[], handler: Handler, traced?: unknown): Handler {
  return steps.reduceRight((next, { label, link }) => {
    const run = link(next)
    if (!traced || !label) return run
    return (exchange) => {
      exchange.trace?.push(`run ${label}`)
      return run(exchange)
    }
  }, handler)
}

export function guardStep(label: string, guard: Guard): Step {
  return {
    label,
    link: (next) => (exchange) =>
      andThen(guard(exchange), (response) => response ?? next(exchange)),
  }
}

/** Runs Hono middleware as Hono would: `next()` never throws, and leaves the response in `c.res`. */
export function middlewareStep(middleware: GuardMiddleware, file: string): Step {
  if (typeof middleware !== 'function') throw new TypeError(`${file}: use takes Hono middleware`)
  const label = `${file} middleware ${middleware.name}`.trim()
  if (middleware.guard) return guardStep(label, middleware.guard)
  const link: Step['link'] = (next) => async (exchange) => {
    const { hono } = exchange
    let called = false
    const result = await middleware(hono, async () => {
      if (called) throw new Error(`${label} called next() twice`)
      called = true
      adopt(exchange, await attempt(next, exchange))
    })
    if (hono.finalized) return hono.res
    if (result) return result
    throw new Error(`${label} neither answered nor awaited next()`)
  }
  return { label, link, preflight: true }
}
