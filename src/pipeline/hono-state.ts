import type { Context } from 'hono'
import { editable, fillHeaders } from '../http/headers.ts'

/** Makes `request` the one that later middleware and handlers read. */
export function setRequest({ req }: Context, request: Request): void {
  if (request === req.raw) return
  req.raw = request
  if (!request.body || request.bodyUsed) return
  // What Hono has kept is the body of the request before.
  for (const form of Object.keys(req.bodyCache)) Reflect.deleteProperty(req.bodyCache, form)
}

/** The headers that middleware has set so far for whatever response there will be. */
export function preparedHeaders(hono: Context): Headers {
  return new Headers(hono.newResponse(null).headers)
}

/** Makes `response` the context's, with the `prepared` headers that it lacks. */
export function setResponse(hono: Context, response: Response, prepared: Headers): Response {
  if (hono.finalized && hono.res === response) return response
  const filled = editable(fillHeaders(response, prepared))
  // Assigning over a response would make Hono copy its headers, `Content-Length` too, onto this one.
  hono.res = undefined
  hono.res = filled
  return filled
}
