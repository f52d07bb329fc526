import { withDefaultHeaders } from '../http/headers.ts'
import { isDeno } from '../http/host.ts'
import type { Awaitable } from '../primitives/awaitable.ts'
import type { Exchange } from './contracts.ts'
import { applyChanges } from './fixed-headers.ts'
import { keepEncoding, setHonoResponse } from './hono/response.ts'
import type { Hooks } from './hooks.ts'
import { recover } from './recover.ts'

/** The last thing that happens to every response: its remaining headers, and the request's hooks. */
export function finish(exchange: Exchange, answer: Response): Awaitable<Response> {
  const { lookup, outgoing, existingHooks } = exchange
  if (lookup.trace) exchange.log([answer.status, ...lookup.trace].join('\n  '))
  const response = setHonoResponse(exchange, answer)
  if (existingHooks?.hasBefore) return runHooks(exchange, existingHooks, response)
  return release(exchange, outgoing.applyFixed(response))
}

async function runHooks(exchange: Exchange, hooks: Hooks, answer: Response): Promise<Response> {
  const { outgoing } = exchange
  const changes = outgoing.fixed.changesSince()
  const [response, isReplaced] = await hooks
    .runBefore(outgoing.applyFixed(answer))
    .catch(async (thrown) => [await recover(thrown, exchange), true] as const)
  if (!isReplaced || !changes.length) return release(exchange, response)

  const fixed = new Headers()
  for (const each of changes) applyChanges(fixed, each)
  return release(exchange, withDefaultHeaders(response, fixed))
}

function release(exchange: Exchange, response: Response): Response {
  exchange.isAnswered = true
  exchange.existingHooks?.startAfter()
  const complete = setHonoResponse(exchange, exchange.outgoing.applyLast(response))
  return keepEncoding(exchange, complete)
}

/** The answer to HEAD. The body is cancelled, so that no stream stays open. */
export function withoutBody(response: Response): Response {
  const { body, headers } = response
  body?.cancel().catch(() => {})
  // Deno would send `Content-Length: 0` for no body. For a stream it claims no length.
  const hidesLength = body && isDeno() && !headers.has('Content-Length')
  const empty = hidesLength ? new ReadableStream({ start: (stream) => stream.close() }) : null
  return new Response(empty, response)
}
