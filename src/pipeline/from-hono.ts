import type { MiddlewareHandler } from 'hono'
import { HTTPException } from 'hono/http-exception'
import { answerOf, createLoneContext, setRequest, setResponse } from '../core/hono/lone-context.ts'
import { preparedHeaders } from '../core/hono/response.ts'
import { assertFunction } from './assert-function.ts'
import type { Step } from './plan.ts'
import type { Passed, Stopped } from './step-types.ts'

type HonoStep = (request: Request) => Promise<Passed<Request> | Stopped<Response>>

/**
 * Makes a step of Hono middleware. It must be given a `Request`, and get a `Response` back.
 *
 * @example
 * const serve = pipeline<Request>().pipe(fromHono(cors())).map(() => new Response('Hello'))
 */
export function fromHono(middleware: MiddlewareHandler): HonoStep {
  assertFunction(middleware, 'fromHono')
  const label = `Hono middleware ${middleware.name}`.trim()

  const step: Step = async (request, next, _stop, _context, run) => {
    if (!(request instanceof Request)) throw new TypeError(`${label} must be given a Request`)
    run.hono ??= createLoneContext(request)
    const { hono } = run
    setRequest(hono, request)

    const proceed = async (): Promise<void> => {
      const prepared = preparedHeaders(hono)
      const response = await next(hono.req.raw)
      // A step may have stopped with a request, which means to go on to the app.
      const answer = response instanceof Request ? await run.additions?.handler(response) : response
      if (!(answer instanceof Response)) {
        throw new TypeError(`The steps after ${label} must end with a Response`)
      }
      setResponse(hono, answer, prepared)
    }

    try {
      const result = await middleware(hono, proceed)
      const answer = answerOf(hono)
      if (answer) return answer
      if (result) return setResponse(hono, result, preparedHeaders(hono))
    } catch (error) {
      // This is how Hono's own middleware refuses, and outside an app nothing else would answer it.
      if (error instanceof HTTPException && !run.additions) return error.getResponse()
      throw error
    }
    throw new TypeError(`${label} neither answered nor awaited next()`)
  }
  return step as unknown as HonoStep
}
