import type { MiddlewareHandler } from 'hono'
import type { Guard } from '../app/chain.ts'
import type { Exchange } from '../app/exchange.ts'
import { guardMiddleware } from '../app/guard-middleware.ts'
import { type Awaitable, isThenable, then } from '../http/awaitable.ts'
import { fillHeaders } from '../http/headers.ts'
import { memoryStore } from '../store/index.ts'
import { announce } from './headers.ts'
import { Meter, type Reading } from './meter.ts'
import { claimPlace } from './place.ts'
import { checkAmount, checkStore, defaultLimit, toPolicy } from './policy.ts'
import { quotaOf } from './quota.ts'
import { refuserOf } from './refusal.ts'
import { resultOf } from './result.ts'
import type { RateLimitOptions, RateLimitScope } from './types.ts'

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
  // A store of its own is shared with no one, and short keys are quicker to look up.
  const namespace = options.namespace ?? (options.store ? undefined : '')
  let meter: Meter | undefined

  const measure = (exchange: Exchange, meter: Meter): Awaitable<Reading> =>
    settle(key, exchange, (key) =>
      settle(limit, exchange, (limit) =>
        settle(cost, exchange, (cost) => {
          const chosen = typeof store === 'function' ? checkStore(store(exchange.hono)) : store
          return meter.spend({ store: chosen, key, ip: exchange.request.ip, limit, cost }, exchange)
        }),
      ),
    )

  const conclude = (exchange: Exchange, reading: Reading): Awaitable<Response | undefined> => {
    const { allowed, charge, tally } = reading
    if (tally) announce(exchange.hooks.headers, quotaOf(charge, tally), policy)
    if (allowed) return undefined

    const result = resultOf(reading, policy)
    const headers = { 'Retry-After': `${result.retryAfter}` }
    const hook =
      tally && onRefused && ((scope: RateLimitScope<Entered>) => onRefused(result, scope))
    return settle(hook, exchange, (own) => {
      if (own instanceof Response) return fillHeaders(own, Object.entries(headers))
      const refusal = refuse(result, headers)
      if (refusal instanceof Response) return refusal
      throw refusal
    })
  }

  const guard: Guard = (exchange) => {
    meter ??= new Meter(policy, namespace ?? claimPlace(exchange, name))
    return settle(skip, exchange, (isSkipped) =>
      isSkipped === true
        ? undefined
        : then(measure(exchange, meter as Meter), (reading) => conclude(exchange, reading)),
    )
  }
  return guardMiddleware(name, guard)
}

type Setting<Value> = Value | ((scope: never) => Value | PromiseLike<Value>)

/** Goes on with an option's value, which a function may give, at once or later. */
function settle<Value, Next>(
  setting: Setting<Value>,
  exchange: Exchange,
  next: (value: Value) => Awaitable<Next>,
): Awaitable<Next> {
  if (typeof setting !== 'function') return next(setting as Value)
  const value = (setting as (scope: Exchange) => Value)(exchange)
  return isThenable(value) ? Promise.resolve(value as Value).then(next) : next(value)
}
