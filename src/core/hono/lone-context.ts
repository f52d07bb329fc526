// For running Hono middleware outside a chain, as a pipeline does.
import { Context } from 'hono'
import { withDefaultHeaders } from '../../http/headers.ts'
import { replaceResponse } from './response.ts'
import { forgetBody } from './shared-body.ts'

/** A context that belongs to no app. */
export function createLoneContext(request: Request): Context {
  return new Context(request, { env: {}, path: new URL(request.url).pathname })
}

/** Makes `request` the one that later middleware and handlers read. */
export function setRequest(context: Context, request: Request): void {
  const { req } = context
  if (request === req.raw) return
  req.raw = request
  if (request.body && !request.bodyUsed) forgetBody(context)
}

/** The context's response, if it has been given one. */
export function answerOf(context: Context): Response | undefined {
  return context.finalized ? context.res : undefined
}

/** Makes `response` the context's, with the `prepared` headers that it lacks. */
export function setResponse(context: Context, response: Response, prepared: Headers): Response {
  if (answerOf(context) === response) return response
  return replaceResponse(context, withDefaultHeaders(response, prepared))
}
