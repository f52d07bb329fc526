import type { Scope } from '../core/scope-types.ts'
import type { Awaitable } from '../primitives/awaitable.ts'
import type { Store } from '../store/index.ts'

/** Who is counted: a key of your own, a `request` (by its address), or both. */
export type Client = string | number | { key?: Key; ip?: string | undefined }

/** An empty key leaves the client to be known by address. */
export type Key = string | number | null | undefined

/** A format's name, or a media type of your own. */
export type MessageFormat = 'json' | 'html' | 'xml' | 'text' | `${string}/${string}`

/** What `RateLimiter` and `rateLimit()` have in common. */
export interface PolicyOptions {
  /** In seconds; 60 by default. */
  window?: number
  /** `fixed` (the default) starts afresh when a window ends; `sliding` lets its count fade out. */
  algorithm?: 'fixed' | 'sliding'
  /** Limiters with the same store, namespace, window and algorithm share their counts. */
  namespace?: string
  /** What the `RateLimit` headers call this policy. By default, such as `100-in-60s`. */
  name?: string
  /** How many leading bits of an IPv6 address make one client; 64 by default. */
  ipv6Prefix?: number
  /** Which headers tell the quota; `both` by default. A refusal always has `Retry-After`. */
  headers?: 'both' | 'ietf' | 'legacy' | 'none'
  /** The text or data of a refusal. `{limit}`, `{remaining}`, `{reset}` and `{retry}` are filled in. */
  message?: string | object
  /** Sends `message` as the whole body. Without it, text is the `detail` of the usual 429 problem. */
  format?: MessageFormat
  /** Milliseconds that the store has to answer; 3,000 by default. */
  timeout?: number
  /** Whether requests are let in (`open`, the default) or get a 503 while the store is failing. */
  failure?: 'open' | 'closed'
  /** Hears of each failure of the store. Without it they are logged, at most one a second. */
  onError?: (error: unknown) => unknown
  /** Seconds for which a refusal is repeated without asking the store; 5 by default. */
  recheck?: number
}

export interface RateLimiterOptions extends PolicyOptions {
  /** By default, a memory store of the limiter's own. */
  store?: Store
  /** How much a client may spend in a window; 10 by default. */
  limit?: number
}

/** What can differ from one call to the next. */
export interface CallOptions {
  /** 1 by default. */
  cost?: number
  /** In place of the limiter's. */
  limit?: number
  /** In place of the limiter's, for a store that needs the request's bindings. */
  store?: Store
}

export interface WaitOptions extends CallOptions {
  /** How long to wait for a free slot, in milliseconds. */
  timeout: number
  /** Milliseconds between looks, in case a slot is freed early; 1,000 by default. */
  interval?: number
  signal?: AbortSignal
}

export interface RateLimitResult {
  readonly allowed: boolean
  readonly limit: number
  /** In seconds. */
  readonly window: number
  /** What this window has counted. Refused requests are not counted. */
  readonly used: number
  readonly remaining: number
  /** What `continue` has added to this window. */
  readonly granted: number
  /** In Unix seconds: when the window ends or, after a refusal, when to try again. */
  readonly reset: number
  /** Seconds until a refused request can succeed; 0 if it was allowed. */
  readonly retryAfter: number
  /** The address, or IPv6 network, that opened the key. */
  readonly openedBy: string | undefined
  /** Whether that is where this call came from. False if either is unknown. */
  readonly sameAddress: boolean
  /** Whether the store failed, so that `failure` decided and the counts mean nothing. */
  readonly degraded: boolean
  readonly headers: Record<string, string>
}

/** What the callbacks of `rateLimit()` get: the request's scope, with what `enter()` has returned so far. */
export interface RateLimitScope<Entered = object> extends Scope {
  readonly context: Entered
}

type Computed<Entered, Value> = (scope: RateLimitScope<Entered>) => Awaitable<Value>

export interface RateLimitOptions<Entered = object> extends PolicyOptions {
  /** By default, a memory store of the middleware's own. A function can take one from `env`. */
  store?: Store | Computed<Entered, Store>
  /** How much a client may spend in a window; 10 by default. */
  limit?: number | Computed<Entered, number>
  /** What one request spends; 1 by default. */
  cost?: number | Computed<Entered, number>
  /** Who is counted. By default, and when it gives nothing, the client's address. */
  key?: Computed<Entered, Key>
  /** Lets a request by uncounted when it gives `true`. */
  skip?: Computed<Entered, boolean>
  /** Hears of a refusal, and may return the response for it. */
  onRefused?: (result: RateLimitResult, scope: RateLimitScope<Entered>) => unknown
}
