import { withHeaders } from '../http/headers.ts'
import { renderProblem } from '../http/problem.ts'
import { sleep } from '../primitives/timers.ts'
import { memoryStore, type Store } from '../store/index.ts'
import { HeaderWriter } from './headers.ts'
import { Meter, type Visit } from './meter.ts'
import { checkCallOptionNames } from './option-names.ts'
import { checkAmount, checkDelay, checkStore, defaultLimit, toPolicy } from './policy.ts'
import { type Refuse, refuserOf, unavailable } from './refusal.ts'
import { resultOf } from './result.ts'
import type {
  CallOptions,
  Client,
  RateLimiterOptions,
  RateLimitResult,
  WaitOptions,
} from './types.ts'

const reporter = {
  log: (event: string, error: unknown): void => console.error(`RateLimiter ${event}`, error),
}

/**
 * Counts what each client spends in a window. It keeps nothing of a request, so make one and share it.
 *
 * @example
 * const limiter = new RateLimiter({ store: upstashStore(redis), limit: 10, window: 60 })
 * const result = await limiter.check('user-1')
 * if (!result.allowed) return limiter.respond(result)
 */
export class RateLimiter {
  readonly limit: number
  /** In seconds. */
  readonly window: number
  readonly #store: Store
  readonly #headers: HeaderWriter
  readonly #meter: Meter
  readonly #refuse: Refuse

  constructor(options: RateLimiterOptions = {}) {
    const { store = memoryStore(), limit = defaultLimit, namespace = `limit ${limit}` } = options
    checkAmount('limit', limit)
    this.#store = checkStore(store)
    const policy = toPolicy(options)
    this.#headers = new HeaderWriter(policy)
    this.#meter = new Meter(policy, namespace)
    this.#refuse = refuserOf(options)
    this.limit = limit
    this.window = policy.window
  }

  /** Spends the cost if the client has that much left. */
  async check(client: Client, options?: CallOptions): Promise<RateLimitResult> {
    return resultOf(await this.#meter.spend(this.#visit(client, options), reporter), this.#headers)
  }

  /** Tells how the client stands, and whether `check` would allow the cost, without spending it. */
  async peek(client: Client, options?: CallOptions): Promise<RateLimitResult> {
    const reading = await this.#meter.adjust(this.#visit(client, options), { peek: true })
    return resultOf(reading, this.#headers)
  }

  async remaining(client: Client, options?: CallOptions): Promise<number> {
    return (await this.peek(client, options)).remaining
  }

  /** Whether anything is counted for, or granted to, the client. */
  async has(client: Client, options?: CallOptions): Promise<boolean> {
    const { used, granted } = await this.peek(client, options)
    return used + granted > 0
  }

  /** Gives the client its whole quota back. */
  async reset(client: Client, options?: CallOptions): Promise<void> {
    await this.#meter.reset(this.#visit(client, options))
  }

  /** Lets the client spend `extra` more before the current window ends. */
  async continue(client: Client, extra = 1, options?: CallOptions): Promise<RateLimitResult> {
    checkAmount('grant', extra, 1)
    const reading = await this.#meter.adjust(this.#visit(client, options), {
      cost: 0,
      grant: extra,
    })
    return resultOf(reading, this.#headers)
  }

  /**
   * Waits for a free slot and takes it. If there is none by the deadline, gives the last refusal.
   *
   * @example
   * const { allowed } = await limiter.wait('mail-api', { timeout: 5000 })
   */
  async wait(client: Client, options: WaitOptions): Promise<RateLimitResult> {
    const { timeout, interval = 1000, signal } = options
    checkDelay('timeout', timeout)
    checkDelay('interval', interval, 1)
    const visit = this.#visit(client, options)
    const deadline = Date.now() + timeout
    for (;;) {
      signal?.throwIfAborted()
      const reading = await this.#meter.spend(visit, reporter)
      const now = Date.now()
      if (reading.allowed || now >= deadline) return resultOf(reading, this.#headers)
      const next = Math.min(deadline, now + interval, reading.tally?.resetAt ?? deadline)
      await sleep(Math.max(1, next - now), signal)
    }
  }

  /** The response for a refusal, with the limiter's message, the result's headers and any others. */
  respond(result: RateLimitResult, headers: HeadersInit = {}): Response {
    const refusal = result.degraded ? unavailable() : this.#refuse(result, result.headers)
    // With no request to say that it prefers a page, a problem is written as JSON.
    const response =
      refusal instanceof Response
        ? refusal
        : renderProblem(refusal, new Request('http://localhost'))
    return withHeaders(response, headers)
  }

  #visit(client: Client, options: CallOptions = {}): Visit {
    checkCallOptionNames(options)
    const { store = this.#store, limit = this.limit, cost = 1 } = options
    const { key, ip } =
      client && typeof client === 'object' ? client : { key: client, ip: undefined }
    return { store: checkStore(store), key, ip, limit, cost }
  }
}
