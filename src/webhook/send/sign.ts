import { Outgoing } from './outgoing.ts'
import type { SignOptions } from './types.ts'

/**
 * Makes the signed `Request` that `sendWebhook` would send, and does not send it.
 *
 * @example
 * const url = 'http://localhost/hooks/github'
 * await app.request(await signWebhook(url, { scheme: github, secret, event: 'push', payload }))
 */
export async function signWebhook(url: string | URL, options: SignOptions): Promise<Request> {
  return (await new Outgoing(url, options).sign()).request
}
