import type { Secrets, WebhookScheme } from '../schemes/types.ts'

export type Format = 'body' | 'query' | 'form' | 'multipart'

export interface SignOptions {
  scheme: WebhookScheme
  /** Of several, each signs if the scheme's header holds several, and otherwise the first does. */
  secret: Secrets
  /** Data, or text or bytes to send as they are. Default `{}`. */
  payload?: unknown
  event?: string | undefined
  /** The delivery's name, which a receiver de-duplicates on. Default: a random one. */
  id?: string | undefined
  /** Default `POST`. */
  method?: string
  headers?: HeadersInit
  /** How the payload travels. Default `query` for GET and HEAD, otherwise `body`, where data is JSON. */
  as?: Format
  /** The time to sign. Default: that of each attempt. */
  timestamp?: Date
}

export interface SendOptions extends SignOptions {
  /** Milliseconds for each attempt, or `Infinity` for no end. Default 15,000. */
  timeout?: number
  /** Attempts after the first. Default 2. */
  retries?: number
  /** Milliseconds before the first retry, doubled for each next; jitter takes off up to half. Default 500. */
  backoff?: number
  /** The longest wait, in milliseconds. A longer `Retry-After` ends the attempts. Default 30,000. */
  maxDelay?: number
  /** Whether a failed attempt is worth another. Default: no answer, 408, 409, 425, 429 or 5xx. */
  retryIf?(attempt: Attempt): boolean
  /** Cancels the attempt or the wait in hand. `sendWebhook` then throws the signal's reason. */
  signal?: AbortSignal | undefined
  /** Bytes of the response's body to keep. Default 65,536. */
  maxResponseSize?: number
  /** In place of the global `fetch`: a service binding, an egress proxy or a mock. */
  fetch?(request: Request): Response | Promise<Response>
}

export interface Attempt {
  /** `undefined` if there was no answer. */
  status: number | undefined
  /** Why there was no answer: a `TimeoutError`, or what `fetch` threw. */
  error: unknown
  /** Milliseconds. */
  duration: number
}

/** How sending ended. `signature`, `response` and `error` are those of the last attempt. */
export interface SendResult {
  /** Whether the receiver answered with a 2xx. */
  ok: boolean
  /** The same on every attempt; `undefined` if the scheme carries none. */
  id: string | undefined
  /** The value of the signature's header. */
  signature: string
  /** Its body is already in memory, so it need not be read or cancelled. */
  response: Response | undefined
  error: unknown
  attempts: Attempt[]
  /** Whether it failed in a way that a later attempt may not. */
  retryable: boolean
  /** Seconds that the receiver asked for in `Retry-After`. */
  retryAfter: number | undefined
}
