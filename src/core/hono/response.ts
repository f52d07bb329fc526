// How a response gets onto a Hono context, and how to read what was set on the context before.
import type { Context } from 'hono'
import { startsWith } from '../../http/cookie-order.ts'
import { fillHeaders, isHandshake, setCookies } from '../../http/headers.ts'
import { isWorkers } from '../../http/host.ts'
import type { Exchange } from '../contracts.ts'
import type { HeaderChanges } from '../fixed-headers.ts'
import { OwnContext } from './own-context.ts'

/** A copy of the headers that have been set on a context. Making a response is the way to read them. */
export function preparedHeaders(context: Context | undefined): Headers {
  return new Headers(context?.newResponse(null).headers)
}

/** What `c.status()` and `c.header('Content-Type', …)` have asked for, if anything. */
export function preparedInit({ hono }: Exchange): (ResponseInit & { status: number }) | undefined {
  if (!hono.existing) return undefined
  const context = hono.existing
  // Making a response is the only way to ask a host's context, and it costs a tenth of a request.
  const { status, headers } =
    context instanceof OwnContext
      ? { status: context.chosenStatus, headers: context.res.headers }
      : context.newResponse(null)
  const type = headers.get('Content-Type')
  if (type) return { status, headers: { 'Content-Type': type } }
  return status === 200 ? undefined : { status }
}

/** Makes `response` the context's as it is. */
export function replaceResponse(context: Context, response: Response): Response {
  // Assigned over an earlier response, it would get that one's headers, and lose its own cookies.
  context.res = undefined
  context.res = response
  return response
}

const describesBody = /^(?:content-(?!security)|etag|last-modified)/

/**
 * Makes `answer` the Hono context's response, if there is a context, and adds the headers and cookies
 * that were set there. Use the response that is returned.
 */
export function setHonoResponse(exchange: Exchange, answer: Response): Response {
  const context = exchange.hono.existing
  if (!context || (context.finalized && context.res === answer)) return answer
  noteEncoding(exchange, answer)
  if (isHandshake(answer)) return replaceResponse(context, answer)

  const response = exchange.outgoing.editable(answer)
  const earlier: [string, string][] = []
  context.res.headers.forEach((value, name) => {
    // What described the body of an earlier response is untrue of this one.
    if (!(context.finalized && describesBody.test(name))) earlier.push([name, value])
  })
  // After `c.header()` the context holds a copy of its response, with every cookie and perhaps newer ones.
  if (context.finalized && startsWith(context.res.headers.getSetCookie(), cookiesOf(response)))
    setCookies(response.headers, [])
  fillHeaders(response.headers, earlier)
  return replaceResponse(context, response)
}

function cookiesOf({ headers }: Response): string[] {
  return headers.getSetCookie()
}

/** Sets headers as Hono's `cors()` does before `next()`. From there they win over a plain route's own. */
export function showEarlyHeaders(context: Context, { early = [] }: HeaderChanges): void {
  for (const [name, value] of early) context.res.headers.set(name, value)
}

/** Call it with each answer before middleware can compress it. The first one counts. */
export function noteEncoding({ hono }: Exchange, answer: Response): void {
  hono.wasEncoded ??= !isWorkers() || answer.headers.has('Content-Encoding')
}

/** Where middleware has compressed the body, tells workerd so. It would compress it again. */
export function keepEncoding({ hono }: Exchange, response: Response): Response {
  if (hono.wasEncoded !== false || !response.headers.has('Content-Encoding')) return response
  const { body, status, headers } = response
  const init = { status, headers, encodeBody: 'manual' }
  return replaceResponse(hono.context, new Response(body, init))
}
