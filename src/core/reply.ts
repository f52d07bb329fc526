import { html, jsonResponse, textResponse } from '../http/responses.ts'
import { type Awaitable, isThenable } from '../primitives/awaitable.ts'
import type { Exchange } from './contracts.ts'
import { preparedInit } from './hono/response.ts'
import { type Responder, respond } from './scope-types.ts'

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
  if (value instanceof Error) throw value

  const init = status ? { status } : preparedInit(exchange)
  if (value === undefined || (init && statusesWithoutBody.includes(init.status))) {
    if (value instanceof ReadableStream) value.cancel().catch(() => {})
    return new Response(null, { status: init?.status ?? 204 })
  }
  if (typeof value === 'string') return exchange.outgoing.make(textResponse, value, init)
  if (!isData(value)) {
    if (isResponder(value)) return value[respond](exchange.scope, init?.status)
    if (isMarkup(value)) return html(value, init)
    if (isBody(value)) return new Response(value, init)
  }
  return exchange.outgoing.make(jsonResponse, value, init)
}

const statusesWithoutBody = [204, 205, 304]

/** Plain objects and arrays: the usual case, and the only kind of object that a client can send. */
export function isData(value: unknown): value is object {
  if (typeof value !== 'object' || !value) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === Array.prototype || !prototype
}

/** Whether a guard's result is an answer to the request. */
export function isReply(value: unknown): boolean {
  return (
    value instanceof Response || value instanceof Error || isResponder(value) || isMarkup(value)
  )
}

/** Whether a handler's result is anything but data: an answer of its own, or bytes. */
export function isContent(value: unknown): boolean {
  return !isData(value) && (isReply(value) || isBody(value))
}

function isResponder(value: unknown): value is Responder {
  return typeof (value as Responder | undefined)?.[respond] === 'function'
}

function isMarkup(value: unknown): value is string {
  return (value as { isEscaped?: unknown } | undefined)?.isEscaped === true
}

function isBody(value: unknown): value is BodyInit {
  return [ReadableStream, Blob, Uint8Array, ArrayBuffer].some((Kind) => value instanceof Kind)
}
