import type { MiddlewareHandler } from 'hono'
import { type Awaitable, andThen } from '../http/awaitable.ts'
import type { Exchange } from './exchange.ts'
import { attempt } from './recover.ts'
import { adopt } from './reply.ts'

export type Handler = (exchange: Exchange) => Awaitable<Response>

/** One link of a route's chain: a guard, or something that wraps all that follows it. */
export type Step = {
  /** What traces call it, unless it is not worth their mention. */
  label: string | undefined
  /** Whether it also runs for an OPTIONS request that the route has no handler for, as CORS must. */
  preflight?: boolean
} & (GuardStep | { wrap(next: Handler): Handler })

interface GuardStep {
  guard(exchange: Exchange): ReturnType<Guard>
}

/** Returns a response to end the request, or nothing to let it go on. */
export type Guard = (exchange: Exchange) => Awaitable<Response | undefined>

/** Middleware that Dunder's chain can run as a plain guard, with no Hono context and no promise. */
export type GuardMiddleware = MiddlewareHandler & { guard?: Guard }

/** Joins steps and a handler into one function, which stays synchronous until a step is not. */
export function compose(steps: readonly Step[], handler: Handler, traced?: unknown): Handler {
  const guards: GuardStep[] = []
  for (const [index, step] of steps.entries()) {
    if (traced && step.label)
      guards.push({ guard: ({ trace }) => void trace?.push(`run ${step.label}`) })
    if ('guard' in step) guards.push(step)
    else return behind(guards, step.wrap(compose(steps.slice(index + 1), handler, traced)))
  }
  return behind(guards, handler)
}

/** Guards that follow one another run in one loop. */
function behind(guards: GuardStep[], next: Handler): Handler {
  const run = (exchange: Exchange, from = 0): Awaitable<Response> => {
    for (let index = from; index < guards.length; ) {
      const verdict = (guards[index++] as GuardStep).guard(exchange)
      if (verdict) return resume(verdict, exchange, index)
    }
    return next(exchange)
  }
  const resume = (
    verdict: NonNullable<ReturnType<Guard>>,
    exchange: Exchange,
    from: number,
  ): Awaitable<Response> => andThen(verdict, (response) => response ?? run(exchange, from))
  return guards.length ? run : next
}

/** Runs Hono middleware as Hono would: `next()` never throws, and leaves the response in `c.res`. */
export function middlewareStep(middleware: GuardMiddleware, file: string): Step {
  if (typeof middleware !== 'function') throw new TypeError(`${file}: use takes Hono middleware`)
  const label = `${file} middleware ${middleware.name}`.trim()
  if (middleware.guard) return { label, guard: middleware.guard }
  const wrap =
    (next: Handler): Handler =>
    async (exchange) => {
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
  return { label, wrap, preflight: true }
}
