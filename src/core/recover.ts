import { type HttpError, NotFoundError, ServerError } from '../http/errors.ts'
import { withDefaultHeaders } from '../http/headers.ts'
import {
  describeProblem,
  isFailure,
  isHonoException,
  notFoundProblem,
  type Problem,
  toHttpError,
} from '../http/problem.ts'
import { type Awaitable, andThen } from '../primitives/awaitable.ts'
import type { ErrorHandler, Exchange } from './contracts.ts'
import { setHonoResponse } from './hono/response.ts'
import { toResponse } from './reply.ts'

/** Offers what was thrown to each error handler, from the nearest up. It never throws. */
export function recover(thrown: unknown, exchange: Exchange): Awaitable<Response> {
  if (!exchange.lookup.isStarted)
    return findHandlers(exchange).then(() => recover(thrown, exchange))
  // An error's answer takes the place of any answer that the Hono context has.
  return andThen(answerError(thrown, exchange), (response) => setHonoResponse(exchange, response))
}

/** Answers a request that no route takes. */
export function recoverFromMiss(exchange: Exchange): Awaitable<Response> {
  const { isStarted, errorHandlers, trace } = exchange.lookup
  // An error costs a stack trace, so none is made unless a handler or a trace will show it.
  const isUnseen = isStarted && !errorHandlers.length && !exchange.app.lastResort && !trace
  if (isUnseen) return problemResponse(notFoundProblem, exchange)
  return recover(markAsRefusal(new NotFoundError()), exchange)
}

const refusals = /* @__PURE__ */ new WeakSet<Error>()

/** Notes that Dunder threw this and the app's code did not. If it is a 4xx, error trackers will not see it. */
export function markAsRefusal(thrown: unknown): unknown {
  if (thrown instanceof Error) refusals.add(thrown)
  return thrown
}

/** App-wide middleware runs, and may throw, before the look-up that finds the nearest error file. */
async function findHandlers(exchange: Exchange): Promise<void> {
  exchange.lookup.isStarted = true
  try {
    await exchange.app.find(exchange)
  } catch {
    // What was thrown first is the error to answer.
  }
}

function answerError(thrown: unknown, exchange: Exchange): Awaitable<Response> {
  // Hono lets an exception stand for a redirect.
  if (isHonoException(thrown) && thrown.status < 400) return thrown.getResponse()
  const error = report(thrown, exchange)
  const { errorHandlers } = exchange.lookup
  const { lastResort } = exchange.app
  const handlers = lastResort ? [...errorHandlers, lastResort] : errorHandlers
  return handlers.length ? offer(error, handlers, exchange) : builtInAnswer(error, exchange)
}

async function offer(
  error: HttpError,
  handlers: readonly ErrorHandler[],
  exchange: Exchange,
): Promise<Response> {
  for (const handler of handlers) {
    try {
      const result = await handler(error, exchange)
      if (result === undefined) continue
      const headers = [...new Headers(error.headers)]
      if (headers.length) exchange.outgoing.holdBack()
      const response = await toResponse(result, exchange, error.status)
      const getsHeaders = headers.length && response.status === error.status
      return getsHeaders ? withDefaultHeaders(response, headers) : response
    } catch (thrown) {
      if (thrown !== error) error = report(thrown, exchange)
    }
  }
  return builtInAnswer(error, exchange)
}

function report(thrown: unknown, exchange: Exchange): HttpError {
  const error = toHttpError(thrown)
  if (isFailure(error)) exchange.log('failed', thrown ?? error)
  exchange.error = thrown instanceof Error ? thrown : error

  // Hono middleware, such as a tracer or an error tracker, takes `c.error` for a failure of the app.
  const context = exchange.hono.existing
  const isRefusal = error.status < 500 && refusals.has(exchange.error)
  if (context && !isRefusal) context.error = exchange.error
  else if (context && context.error === thrown) context.error = undefined
  return error
}

function builtInAnswer(error: HttpError, exchange: Exchange): Response {
  const { cause } = error
  try {
    if (isHonoException(cause) && cause.res) return cause.getResponse()
    const headers = Object.entries(error.headers)
    if (headers.length) exchange.outgoing.holdBack()
    const response = problemResponse(error, exchange)
    for (const [name, value] of headers) response.headers.set(name, value)
    return response
  } catch (thrown) {
    // The error's own headers or members could not be written.
    report(thrown, exchange)
    return problemResponse(new ServerError(), exchange)
  }
}

function problemResponse(problem: Problem, { raw, lookup, outgoing }: Exchange): Response {
  const [make, body] = describeProblem(problem, raw, lookup.trace)
  return outgoing.make(make, body, { status: problem.status })
}
