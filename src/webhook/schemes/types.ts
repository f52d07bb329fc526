import type { Bytes } from '../../http/read-bytes.ts'
import type { Awaitable } from '../../primitives/awaitable.ts'

/** One secret, or several while they are rotated. A missing or empty one is an error. */
export type Secrets = string | undefined | readonly (string | undefined)[]

export type Hash = 'SHA-1' | 'SHA-256' | 'SHA-384' | 'SHA-512'

/** A header, or those entries of one that start with `prefix`. */
export interface HeaderPlace {
  header: string
  prefix?: string | undefined
  /** What parts the entries, if the header holds several. */
  separator?: string | undefined
}

/** A member of the payload: its key, or the keys that lead to it. */
export interface FieldPlace {
  field: string | readonly string[]
  /** Whether the value is written as a number. */
  numeric?: boolean
}

export type Place = HeaderPlace | FieldPlace

/** Where a value travels. Of several places, the first that has it is read and the first is written. */
export type Places<Kind = Place> = Kind | readonly Kind[]

export type SignedParts = readonly (string | Bytes)[]

/** What a signature can cover. `id` and `timestamp` are as their headers have them, or empty. */
export interface Signable {
  id: string
  timestamp: string
  /** The exact bytes of the body, or of the query when the payload travels there. */
  body: Bytes
  inQuery: boolean
  url: string
}

/**
 * A provider's wire format, as data. The same description verifies and signs.
 *
 * @example
 * const acme: WebhookScheme = {
 *   name: 'acme',
 *   signature: { header: 'Acme-Signature', prefix: 'v1=' },
 *   timestamp: { header: 'Acme-Time' },
 *   signed: ({ timestamp, body }) => [`${timestamp}.`, body],
 *   event: { field: 'kind' },
 * }
 */
export interface WebhookScheme {
  name: string
  /** The hash of the HMAC, or `Ed25519`. Default `SHA-256`. */
  algorithm?: Hash | 'Ed25519' | undefined
  /** How a signature is written. Default `hex`. */
  encoding?: 'hex' | 'base64' | undefined
  signature: Places<HeaderPlace>
  /** Unix time. One in a header must be among what `signed` returns. */
  timestamp?: Places
  /** Default `seconds`. */
  timestampUnit?: 'seconds' | 'milliseconds'
  /** Seconds by which the timestamp may be off, either way. Default 300. */
  tolerance?: number
  event?: Places
  id?: Places
  /** The parts that are signed, in order. Default: the body alone. */
  signed?(message: Signable): Awaitable<readonly (string | Bytes)[]>
  /** The HMAC key that a secret stands for, or `undefined` if it is ill-formed. Default: its UTF-8. */
  key?(secret: string): Bytes | undefined
  /** The form field that, when there is one, holds the whole payload as JSON. */
  jsonField?: string
  /** Puts a payload that is sent with an event into its envelope. */
  wrap?(payload: unknown): Record<string, unknown>
  /** Takes the payload out of the parsed body. */
  unwrap?(body: unknown): unknown
  /** Each spelling of the URL that the sender may have signed. Default: the one it arrived with. */
  urlSpellings?(url: URL): string[]
  /** The answer to a signed request with which the provider tests an endpoint, if the parsed body is one. */
  handshake?(body: unknown): Response | undefined
  /** Whether a form only asks if the endpoint is up. It needs no signature, and never reaches a handler. */
  isProbe?(form: URLSearchParams): boolean
  /** Changes the URL of an outgoing webhook before it is signed. */
  prepareUrl?(url: URL, body: Bytes, contentType: string): Awaitable<void>
}
