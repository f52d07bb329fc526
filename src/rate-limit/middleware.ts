import type { MiddlewareHandler } from 'hono'
import type { Exchange } from '../core/contracts.ts'
import { guardMiddleware } from '../core/guard-middleware.ts'
import { withDefaultHeaders } from '../http/headers.ts'
import { type Awaitable, andThen, isThenable } from '../primitives/awaitable.ts'
import { memoryStore, type Store } from '../store/index.ts'
import { HeaderWriter } from './headers.ts'
import { Meter, type Reading } from './meter.ts'
import { claimPlace } from './place.ts'
import { checkAmount, checkStore, defaultLimit, toPolicy } from './policy.ts'
import { isErrorUnseen, quickRefuser } from './quick-refusal.ts'
import { figuresOf, type Quota, quotaOf } from './quota.ts'
import { problemMakerOf, refuserOf, unavailable } from './refusal.ts'
import { resultOf } from './result.ts'
import type { Key, RateLimitOptions, RateLimitScope } from './types.ts'

type Verdict = Awaitable<Response | undefined>

/**
 * Middleware that limits each client, by address unless given a `key`. It works in `app.use`, in
 * `static use`, for one method in `static input`, and in plain Hono apps.
 *
 * @example
 * static use = [rateLimit({ store, limit: 100, window: 60 })]
 *
 * @example
 * rateLimit<ContextOf<'/api'>>({
 *   key: ({ context }) => context.customer.id,
 *   limit: ({ context }) => context.customer.plan.requests,
 * })
 */
export function rateLimit<Entered = object>(
  options: RateLimitOptions<Entered> = {},
): MiddlewareHandler {
  const { store = memoryStore(), limit = defaultLimit, cost = 1, key, skip, onRefused } = options
  if (typeof store !== 'function') checkStore(store)
  if (typeof limit !== 'function') checkAmount('limit', limit)
  if (typeof cost !== 'function') checkAmount('cost', cost)
  for (const [option, given] of Object.entries({ key, skip, onRefused })) {
    if (given === undefined || typeof given === 'function') continue
    throw new TypeError(`A rate limit's ${option} must be a function`)
  }
  const policy = toPolicy(options)
  const refuse = refuserOf(options)
  const name = `rateLimit(${typeof limit === 'number' ? limit : 'computed'} in ${policy.window}s)`
  const headers = new HeaderWriter(policy)
  const problemOf = onRefused ? undefined : problemMakerOf(options)
  const refuseQuickly = problemOf && quickRefuser(problemOf, headers)
  let meter: Meter | undefined

  const spend = (exchange: Exchange, key: Key, limit: number, cost: number): Verdict =>
    typeof store === 'function'
      ? settle(store, exchange, (found) => spendIn(checkStore(found), exchange, key, limit, cost))
      : spendIn(store, exchange, key, limit, cost)

  const spendIn = (
    store: Store,
    exchange: Exchange,
    key: Key,
    limit: number,
    cost: number,
  ): Verdict => {
    meter ??= new Meter(
      policy,
      options.store && (options.namespace ?? claimPlace(exchange, middleware)),
    )
    const reading = meter.spend(
      { store, key, ip: exchange.scope.request.ip, limit, cost },
      exchange,
    )
    return reading instanceof Promise
      ? reading.then((later) => conclude(exchange, later))
      : conclude(exchange, reading)
  }

  const conclude = (exchange: Exchange, reading: Reading): Verdict => {
    const { allowed, charge, tally } = reading
    if (!tally && !allowed) throw unavailable()
    if (!tally) return undefined
    const quota = quotaOf(charge, tally)
    if (allowed) return void headers.announce(exchange.outgoing.last, quota)
    if (!refuseQuickly) return turnAway(exchange, reading, quota)
    return andThen(isErrorUnseen(exchange), (isUnseen) =>
      isUnseen ? refuseQuickly(quota, exchange) : turnAway(exchange, reading, quota),
    )
  }

  const turnAway = (exchange: Exchange, reading: Reading, quota: Quota): Verdict => {
    headers.announce(exchange.outgoing.last, quota)
    const retry = { 'Retry-After': `${quota.resetIn}` }
    const hook = (scope: RateLimitScope<Entered>): unknown =>
      onRefused?.(resultOf(reading, headers), scope)
    return settle(hook, exchange, (own) => {
      if (own instanceof Response) return withDefaultHeaders(own, Object.entries(retry))
      const refusal = refuse(figuresOf(quota), retry)
      if (refusal instanceof Response) return refusal
      throw refusal
    })
  }

  const compute = (exchange: Exchange): Verdict =>
    settle(key, exchange, (key) =>
      settle(limit, exchange, (limit) =>
        settle(cost, exchange, (cost) => spend(exchange, key, limit, cost)),
      ),
    )
  const isFixed = !key && !skip && typeof limit === 'number' && typeof cost === 'number'
  const middleware = guardMiddleware(
    name,
    isFixed
      ? (exchange) => spend(exchange, undefined, limit, cost)
      : (exchange) =>
          settle(skip, exchange, (isSkipped) =>
            isSkipped === true ? undefined : compute(exchange),
          ),
    { refusals: [429] },
  )
  return middleware
}

type Setting<Value> = Value | ((scope: never) => Value | PromiseLike<Value>)

/** Goes on with an option's value, which a function may give, at once or later. */
function settle<Value, Next>(
  setting: Setting<Value>,
  exchange: Exchange,
  next: (value: Value) => Awaitable<Next>,
): Awaitable<Next> {
  if (typeof setting !== 'function') return next(setting as Value)
  const value = (setting as (scope: unknown) => Value)(exchange.scope)
  return isThenable(value) ? Promise.resolve(value as Value).then(next) : next(value)
}
