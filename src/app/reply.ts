import { type Awaitable, isThenable } from '../http/awaitable.ts'
import { fillHeaders } from '../http/headers.ts'
import { html, json, text } from '../http/responses.ts'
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
  // The usual case. With nothing waiting to add a header, the response needs no mark.
  if (!(status || exchange.linked || exchange.pending) && isData(value)) return Response.json(value)
  const init = initOf(exchange, status)
  if (isData(value)) return json(value, init)
  if (value === undefined) return new Response(null, { status: init?.status ?? 204 })
  if (typeof value === 'string') return text(value, init)
  if (value instanceof Error) throw value
  if (isResponder(value)) return value['~respond'](exchange, init?.status)
  if (isMarkup(value)) return html(value, init)
  const isBody = [ReadableStream, Blob, Uint8Array, ArrayBuffer].some(
    (Kind) => value instanceof Kind,
  )
  return isBody ? new Response(value as BodyInit, init) : json(value, init)
}

/** What `hono.status()` and `hono.header('Content-Type', …)` asked for, unless a status is imposed. */
function initOf({ linked }: Exchange, status: number | undefined): ResponseInit | undefined {
  if (status) return { status }
  // Making a response is the only way to read them.
  const prepared = linked?.newResponse(null)
  const type = prepared?.headers.get('Content-Type')
  if (!prepared || (prepared.status === 200 && !type)) return undefined
  return { status: prepared.status, ...(type && { headers: { 'Content-Type': type } }) }
}

/** Plain objects and arrays: the usual case, and the only kind of object that a client can send. */
export function isData(value: unknown): value is object {
  if (typeof value !== 'object' || !value) return false
  // Asking for the prototype is slow on V8, and most data can be known without.
  if (value.constructor === Object) return true
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === Array.prototype || !prototype
}

/** Whether a guard's result is an answer to the request. */
export function isReply(value: unknown): boolean {
  return (
    value instanceof Response || value instanceof Error || isResponder(value) || isMarkup(value)
  )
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
