import { defaultLimits, type Limits, mergeLimits } from './limits.ts'
import { sentPath, tidyPath } from './path.ts'
import { HttpRequest } from './request.ts'

/** Lets a module take a standard `Request` too, so that it works in any fetch handler. */
export function toHttpRequest(
  request: HttpRequest | Request,
  limits?: Partial<Limits>,
): HttpRequest {
  if (request instanceof HttpRequest) return request
  return new HttpRequest({
    raw: request,
    base: '',
    path: tidyPath(sentPath(request.url)),
    limits: mergeLimits(defaultLimits, limits),
  })
}
