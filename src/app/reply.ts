import { type Awaitable, isThenable } from '../http/awaitable.ts'
import { fillHeaders } from '../http/headers.ts'
import { html, text } from '../http/responses.ts'
import type { Exchange } from './exchange.ts'
import type { Responder } from './types.ts'

/** Makes a response of whatever a handler returned. `status` is for values that name none. */
export function toResponse(
  value: unknown,
  exchange: Exchange,
  status?: number,
): Awaitable<Response> {
  if (value instanceof Response) return value
  if (isThenable(value)) {
    return Promise.resolve(value).then((settled) => toResponse(settled, exchange, status))
  }
  // The only way to read what `hono.status()` set.
  status ??= exchange.linked?.newResponse(null).status
  const init = status === undefined || status === 200 ? undefined : { status }
  if (isData(value)) return Response.json(value, init)
  if (value === undefined) return new Response(null, init ?? { status: 204 })
  if (typeof value === 'string') return text(value, init)
  if (isResponder(value)) return value['~respond'](exchange, status)
  if (isMarkup(value)) return html(value, init)
  if (value instanceof ReadableStream || value instanceof Blob || value instanceof Uint8Array) {
    return new Response(value as BodyInit, init)
  }
  return Response.json(value, init)
}

/** Plain objects and arrays: the usual case, and the only kind of object that a client can send. */
export function isData(value: unknown): value is object {
  if (typeof value !== 'object' || !value) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === Array.prototype || !prototype
}

/** Whether a guard's result is an answer to the request. */
export function isReply(value: unknown): boolean {
  return value instanceof Response || isResponder(value) || isMarkup(value)
}

function isResponder(value: unknown): value is Responder {
  return typeof (value as Responder | undefined)?.['~respond'] === 'function'
}

function isMarkup(value: unknown): value is string {
  return (value as { isEscaped?: unknown } | undefined)?.isEscaped === true
}

const describesBody = /^(?:content-(?!security)|etag|last-modified)/

/** Makes `response` the Hono context's, with the headers and cookies that were set on the context. */
export function adopt(exchange: Exchange, response: Response): Response {
  const hono = exchange.linked
  if (!hono) return response
  const isEncoded = response.headers.has('Content-Encoding')
  exchange.handlerEncoded ??= isEncoded
  if (isEncoded && !exchange.handlerEncoded) {
    // Middleware has compressed the body, and workerd would compress it again unless told.
    const { body, status, headers } = response
    response = new Response(body, { status, headers, encodeBody: 'manual' } as ResponseInit)
  } else if (hono.finalized && hono.res === response) return response
  // What described the body of an earlier response is untrue of this one.
  const headers = [...hono.newResponse(null).headers].filter(
    ([name]) => !(hono.finalized && describesBody.test(name)),
  )
  const merged = fillHeaders(response, headers)
  // Assigning over a response would let Hono merge again, and it drops the new one's cookies.
  hono.res = undefined
  hono.res = merged
  return merged
}
