import type { HttpError } from '../../http/errors.ts'
import type { Limits } from '../../http/limits.ts'
import type { Bytes } from '../../http/read-bytes.ts'
import type { StandardSchema } from '../../http/schema.ts'
import type { Secrets, WebhookScheme } from '../schemes/types.ts'

/** Who may deliver. */
export interface SenderRules {
  /** The only addresses and CIDR ranges that may. */
  allowAddresses?: string | readonly string[]
  /** Addresses and CIDR ranges that may not, even if `allowAddresses` has them. */
  blockAddresses?: string | readonly string[]
  /** What `Origin` may be besides the app's own: `https://a.example`, `a.example`, `*.a.example` or `*`. */
  allowOrigins?: string | readonly string[]
  /** Whether `Origin` may be absent, as it is when a server calls. Default true. */
  allowEmptyOrigin?: boolean
}

/** The settings that are the same for every request. */
export interface Rules<Payload, Event extends string> extends SenderRules {
  scheme: WebhookScheme
  /** The events to accept. Default: any, and none at all. */
  events?: Event | readonly Event[]
  /** Any Standard Schema. It checks and types the payload. */
  schema?: StandardSchema<unknown, Payload>
  /** Seconds by which the timestamp may be off, either way. Default: the scheme's. */
  tolerance?: number
  /** Bounds on the body and its structure, laid over the request's. They cannot raise the `bodySize` of a route. */
  limits?: Partial<Limits>
  /** The endpoint's URL as the sender knows it, where a proxy changes it. The query stays the request's. */
  url?: string | URL
}

export interface VerifyOptions<Payload = unknown, Event extends string = string>
  extends Rules<Payload, Event> {
  /** A signature by any one of them will do. */
  secret: Secrets
  /** The client's address, which a bare `Request` does not know. Default `request.ip`. */
  ip?: string | undefined
}

/** A delivery whose signature is good. */
export interface Webhook<Payload = unknown, Event extends string = string> {
  /** One of `events`, if those were given. */
  event: string extends Event ? string | undefined : Event
  payload: Payload
  /** The sender's name for the delivery, the same on each retry. */
  id: string | undefined
  /** When it was signed. */
  timestamp: Date | undefined
  /** The body exactly as it came, or the query if the payload travelled there. */
  bytes: Bytes
}

export type WebhookCheck<Payload = unknown, Event extends string = string> =
  ({ ok: true; error?: undefined } & Webhook<Payload, Event>) | { ok: false; error: HttpError }
