import { HttpError } from '../../http/errors.ts'
import type { HttpRequest } from '../../http/request.ts'
import type { VerifyOptions, Webhook, WebhookCheck } from './types.ts'
import { Verifier } from './verifier.ts'

/**
 * Checks a webhook's sender, signature, age and event, and parses it. A refusal is an `HttpError`.
 *
 * @example
 * const { event, payload } = await verifyWebhook(request, { scheme: github, secret, events: ['push'] })
 */
export async function verifyWebhook<Payload = unknown, const Event extends string = string>(
  request: HttpRequest | Request,
  options: VerifyOptions<Payload, Event>,
): Promise<Webhook<Payload, Event>> {
  if ('store' in options) {
    throw new TypeError(
      'De-duplication must see how the handler ends; use handleWebhook or webhook',
    )
  }
  const verifier = new Verifier(options)
  return verifier.accept(await verifier.authenticate(request, options))
}

/**
 * `verifyWebhook` with the refusal as a result. A mistake in the options still throws.
 *
 * @example
 * const result = await checkWebhook(request, { scheme: stripe, secret })
 * if (!result.ok) return new Response(result.error.code, { status: result.error.status })
 */
export async function checkWebhook<Payload = unknown, const Event extends string = string>(
  request: HttpRequest | Request,
  options: VerifyOptions<Payload, Event>,
): Promise<WebhookCheck<Payload, Event>> {
  try {
    return { ok: true, ...(await verifyWebhook(request, options)) }
  } catch (error) {
    if (error instanceof HttpError) return { ok: false, error }
    throw error
  }
}
