import type { Context, MiddlewareHandler } from 'hono'
import { setRequest, setResponse } from '../core/hono/lone-context.ts'
import { preparedHeaders } from '../core/hono/response.ts'
import { editable } from '../http/headers.ts'
import { execute, ownContext } from './engine.ts'
import type { Plan } from './plan.ts'

/**
 * What the context holds when a pipeline runs through `asMiddleware()`.
 *
 * @example
 * pipeline<Request, MiddlewareContext>().pipe((request, next, stop, { handler }) => handler(request))
 */
export interface MiddlewareContext {
  readonly hono: Context
  /** Runs the app's next handler, at most once, and gives its response. Later steps are skipped. */
  handler(request?: Request): Promise<Response>
}

export function toMiddleware(plan: Plan): MiddlewareHandler {
  return async function pipeline(hono, next) {
    let prepared: Headers | undefined
    const handler = async (request = hono.req.raw): Promise<Response> => {
      if (prepared)
        throw new TypeError('The pipeline reached the next handler twice in one request')
      prepared = preparedHeaders(hono)
      setRequest(hono, request)
      await next()
      // Steps must be able to set headers on it, and a fetched response does not allow that.
      return setResponse(hono, editable(hono.res), prepared)
    }
    const answer = async (result: unknown): Promise<Response> => {
      if (result instanceof Response) return result
      if (result instanceof Request) return handler(result)
      throw new TypeError('A pipeline used as middleware must end with a Request or a Response')
    }

    const additions: MiddlewareContext = { hono, handler }
    const run = { hono, additions }
    const context = ownContext(plan, run) ?? { ...additions }
    // As the exit, `answer` puts the handler inside the steps, so that they see its response.
    const response = await answer(await execute(plan, hono.req.raw, context, run, answer))
    return setResponse(hono, response, prepared ?? preparedHeaders(hono))
  }
}
