import { toHttpRequest } from '../../http/bare-request.ts'
import { HttpError } from '../../http/errors.ts'
import { renderProblem } from '../../http/problem.ts'
import { HttpRequest } from '../../http/request.ts'
import { text } from '../../http/responses.ts'
import type { Store } from '../../store/index.ts'
import { Admission, type HandlingRules } from './admission.ts'
import { holdRequest, type WaitUntil } from './hold.ts'
import type { VerifyOptions, Webhook } from './types.ts'

export interface HandleOptions<Payload = unknown, Event extends string = string>
  extends VerifyOptions<Payload, Event>,
    HandlingRules<Payload, Event> {
  /** Turns de-duplication on. */
  store?: Store
  /** Deliveries in different namespaces are never the same. Default: the request's path. */
  namespace?: string
  /** Hears of the store's failures. Default `console.error`. */
  log?(event: string, error: unknown): void
  /** On Workers, lets the handler outlive a sender that hangs up. Only a bare `Request` needs it. */
  waitUntil?(work: Promise<unknown>): void
}

/**
 * Verifies a webhook and runs `handler`: with a `store`, once for all copies of a delivery.
 * The answer is the handler's `Response`, its string as text, its data as JSON, or an empty 200.
 * An `HttpError` is thrown on to the app's error handlers; for a bare `Request`, it is answered here.
 *
 * @example
 * return handleWebhook(request, { scheme: stripe, secret, store }, ({ payload }) => markPaid(payload))
 */
export async function handleWebhook<Payload = unknown, const Event extends string = string>(
  request: HttpRequest | Request,
  options: HandleOptions<Payload, Event>,
  handler: (webhook: Webhook<Payload, Event>) => unknown,
): Promise<Response> {
  const { secret, ip, store, namespace, log = console.error } = options
  const received = toHttpRequest(request, options.limits)
  const host = options.waitUntil ? options : HttpRequest.sourceOf(received).execution
  const waitUntil: WaitUntil = (work) => host?.waitUntil?.(work)
  const release = holdRequest(received, waitUntil)
  try {
    const occasion = { secret, ip, store, namespace, log, waitUntil }
    const ticket = await new Admission(options).admit(received, occasion)
    if (ticket instanceof Response) return ticket
    let response: Response | undefined
    try {
      response = toResponse(await handler(ticket.webhook))
      return response
    } finally {
      await ticket.settle?.(response?.status)
    }
  } catch (error) {
    if (!(request instanceof Request && error instanceof HttpError)) throw error
    return renderProblem(error, request)
  } finally {
    release()
  }
}

function toResponse(result: unknown): Response {
  if (result instanceof Response) return result
  if (result === undefined) return new Response()
  return typeof result === 'string' ? text(result) : Response.json(result)
}
