import type { Awaitable } from '../http/awaitable.ts'
import { type HttpError, ServerError } from '../http/errors.ts'
import { fillHeaders } from '../http/headers.ts'
import { isHonoException, renderProblem, toHttpError } from '../http/problem.ts'
import type { Exchange } from './exchange.ts'
import { toResponse } from './reply.ts'

/** Answers an error as a handler would, or returns nothing to leave it to the next one up. */
export type ErrorHandler = (error: HttpError, exchange: Exchange) => unknown

/** Runs `work`, and answers a throw or a rejection through the exchange's error handlers. */
export function attempt(
  work: (exchange: Exchange) => Awaitable<Response>,
  exchange: Exchange,
  onThrow = recover,
): Awaitable<Response> {
  try {
    const result = work(exchange)
    return result instanceof Promise ? result.catch((error) => onThrow(error, exchange)) : result
  } catch (error) {
    return onThrow(error, exchange)
  }
}

/** Offers what was thrown to each error handler from the `nearest` up. It never throws. */
export function recover(thrown: unknown, exchange: Exchange): Awaitable<Response> {
  // Hono lets an exception stand for a redirect.
  if (isHonoException(thrown) && thrown.status < 400) return thrown.getResponse()
  const error = report(thrown, exchange)
  const { errorHandlers, app } = exchange
  const handlers = app.lastResort ? [...errorHandlers, app.lastResort] : errorHandlers
  return handlers.length ? offer(error, handlers, exchange) : render(error, exchange)
}

async function offer(
  error: HttpError,
  handlers: ErrorHandler[],
  exchange: Exchange,
): Promise<Response> {
  for (const handler of handlers) {
    try {
      const result = await handler(error, exchange)
      if (result === undefined) continue
      const response = await toResponse(result, exchange, error.status)
      if (response.status !== error.status) return response
      return fillHeaders(response, new Headers(error.headers))
    } catch (thrown) {
      if (thrown !== error) error = report(thrown, exchange)
    }
  }
  return render(error, exchange)
}

function report(thrown: unknown, exchange: Exchange): HttpError {
  const error = toHttpError(thrown)
  if (error.status === 500 || (error.status > 500 && error.cause))
    exchange.log('failed', thrown ?? error)
  exchange.thrown = thrown instanceof Error ? thrown : error
  // Hono middleware, such as a logger or an error tracker, looks here.
  if (exchange.linked) exchange.linked.error = exchange.thrown
  return error
}

function render(error: HttpError, exchange: Exchange): Response {
  const { cause } = error
  try {
    if (isHonoException(cause) && cause.res) return cause.getResponse()
    return renderProblem(error, exchange.raw, exchange.trace)
  } catch (thrown) {
    // The error's own headers or members could not be written.
    report(thrown, exchange)
    return renderProblem(new ServerError(), exchange.raw)
  }
}
