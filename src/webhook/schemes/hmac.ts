import { isFields } from './places.ts'
import { checkScheme } from './signature.ts'
import type { Hash, WebhookScheme } from './types.ts'

export interface HmacOptions {
  /** The header with the signature. Default `X-Signature`. */
  header?: string
  /** Default `SHA-256`. */
  algorithm?: Hash | 'sha1' | 'sha256' | 'sha384' | 'sha512'
  /** Default `hex`. */
  encoding?: 'hex' | 'base64'
  /** What stands before the signature, such as `sha256=`. */
  prefix?: string
  /** The payload's field that names the event, or the keys that lead to it, in place of the envelope. */
  eventField?: string | readonly string[]
}

/**
 * An HMAC of the body in a header. An event travels in an envelope,
 * `{ _data: payload, _hook: { 'app.webhook.event': event } }`, or in a field that you name.
 *
 * @example
 * const scheme = hmac({ header: 'X-Acme-Signature', algorithm: 'SHA-512', eventField: 'event' })
 */
export function hmac(options: HmacOptions = {}): WebhookScheme {
  const { header = 'X-Signature', algorithm, encoding, prefix, eventField } = options
  const inEnvelope = { field: ['_hook', 'app.webhook.event'] }
  const scheme: WebhookScheme = {
    name: 'hmac',
    algorithm: algorithm?.replace(/^sha-?/i, 'SHA-') as Hash | undefined,
    encoding,
    signature: { header, prefix },
    id: { header: 'X-Webhook-Id' },
    unwrap,
    ...(eventField ? { event: [{ field: eventField }, inEnvelope] } : { event: inEnvelope, wrap }),
  }
  checkScheme(scheme)
  return scheme
}

function wrap(payload: unknown): Record<string, unknown> {
  return { _data: payload, _hook: { 'app.webhook.signable': 1 } }
}

function unwrap(body: unknown): unknown {
  if (!isFields(body) || !isFields(body._hook)) return body
  // A form cannot spell an empty `_data`.
  const { _hook, ...rest } = body
  return '_data' in rest ? rest._data : rest
}
