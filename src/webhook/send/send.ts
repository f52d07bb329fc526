import { sleep } from '../../primitives/timers.ts'
import { attemptDelivery } from './attempt.ts'
import { Outgoing } from './outgoing.ts'
import { delayBefore, policyOf, retryAfterOf } from './policy.ts'
import type { Attempt, SendOptions, SendResult } from './types.ts'

/**
 * Signs and sends a webhook, with retries. A failed delivery is a result; only cancellation and a
 * mistake in the options throw. Redirects are not followed.
 *
 * @example
 * const { ok, attempts } = await sendWebhook(url, { scheme: standard, secret, event: 'invoice.paid', payload })
 */
export async function sendWebhook(url: string | URL, options: SendOptions): Promise<SendResult> {
  const policy = policyOf(options)
  const outgoing = new Outgoing(url, options)
  const attempts: Attempt[] = []
  while (true) {
    const { signature, response, error, duration } = await attemptDelivery(outgoing, policy)
    const attempt = { status: response?.status, error, duration }
    attempts.push(attempt)
    const ok = response?.ok ?? false
    const retryable = !ok && policy.retryIf(attempt)
    const retryAfter = retryAfterOf(response)
    const delay = retryable ? delayBefore(attempts.length, retryAfter, policy) : undefined
    if (delay === undefined) {
      return { ok, id: outgoing.id, signature, response, error, attempts, retryable, retryAfter }
    }
    await sleep(delay, policy.signal)
  }
}
