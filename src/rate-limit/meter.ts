import type { Log } from '../core/contracts.ts'
import { type Awaitable, isThenable } from '../primitives/awaitable.ts'
import { withinDeadline } from '../primitives/store-deadline.ts'
import type { Charge, Store, Tally } from '../store/index.ts'
import { identityOf, networkOf } from './identity.ts'
import { checkAmount, type Policy } from './policy.ts'
import { unavailable } from './refusal.ts'
import { RefusalCache } from './refusal-cache.ts'
import type { Key } from './types.ts'

/** One client's visit to the limiter. */
export interface Visit {
  store: Store
  key: Key
  ip: string | undefined
  limit: number
  cost: number
}

/** What came of a visit. There is no tally if the store failed. */
export interface Reading {
  allowed: boolean
  charge: Charge
  tally: Tally | undefined
}

interface Reporter {
  log: Log
}

/** The least time between two logged failures, in milliseconds. */
const logInterval = 1000

/** The one engine behind `RateLimiter` and `rateLimit()`. It makes no promise unless the store does. */
export class Meter {
  readonly #policy: Policy
  readonly #prefix: string
  readonly #refusals: RefusalCache
  #logged = 0

  /** A meter whose store is its own needs no namespace, and is spared building long keys. */
  constructor(policy: Policy, namespace: string | undefined) {
    const { algorithm, window, recheck } = policy
    this.#policy = policy
    this.#prefix =
      namespace === undefined
        ? ''
        : `rate-limit:1:${JSON.stringify(namespace)}:${algorithm}:${window}:`
    this.#refusals = new RefusalCache(recheck)
  }

  /** Spends the visit's cost if it fits. If the store fails, the policy decides. */
  spend(visit: Visit, reporter: Reporter): Awaitable<Reading> {
    const charge = this.#chargeOf(visit)
    const key = this.#keyOf(visit, charge)
    return typeof key === 'string'
      ? this.#charge(visit.store, key, charge, reporter)
      : key.then((hashed) => this.#charge(visit.store, hashed, charge, reporter))
  }

  /** Looks at a counter, or grants more. These have no stand-in answer, so a failing store throws. */
  adjust(visit: Visit, change: Partial<Charge>): Promise<Reading> {
    return this.#manage(visit, async (key, usual) => {
      const charge = { ...usual, ...change }
      const tally = await visit.store.count(key, charge)
      if (tally.accepted) this.#refusals.forget(key)
      return readingOf(charge, tally)
    })
  }

  reset(visit: Visit): Promise<void> {
    return this.#manage(visit, async (key) => {
      await visit.store.delete(key)
      this.#refusals.forget(key)
    })
  }

  #charge(store: Store, key: string, charge: Charge, reporter: Reporter): Awaitable<Reading> {
    try {
      const answer = this.#refusals.find(key, charge) ?? store.count(key, charge)
      if (!isThenable(answer)) return readingOf(charge, answer)
      return this.#inTime(answer)
        .then((tally) => {
          this.#refusals.learn(key, charge, tally)
          return readingOf(charge, tally)
        })
        .catch((error) => this.#fail(error, charge, reporter))
    } catch (error) {
      return this.#fail(error, charge, reporter)
    }
  }

  #fail(error: unknown, charge: Charge, reporter: Reporter): Reading {
    this.#report(error, reporter)
    return { allowed: this.#policy.failure === 'open', charge, tally: undefined }
  }

  async #manage<Result>(
    visit: Visit,
    work: (key: string, charge: Charge) => Promise<Result>,
  ): Promise<Result> {
    const charge = this.#chargeOf(visit)
    const key = await this.#keyOf(visit, charge)
    return this.#inTime(work(key, charge)).catch((error) => {
      this.#report(error)
      throw unavailable(error)
    })
  }

  #chargeOf({ cost, limit, ip }: Visit): Charge {
    // Left to the store, a bad amount would pass for an outage, and the request would be let in.
    checkAmount('cost', cost)
    checkAmount('limit', limit)
    const { window, algorithm, ipv6Prefix } = this.#policy
    const owner = networkOf(ip, ipv6Prefix)
    return { cost, limit, window, sliding: algorithm === 'sliding', owner }
  }

  #keyOf({ key }: Visit, { owner }: Charge): Awaitable<string> {
    const identity = identityOf(key, owner)
    return typeof identity === 'string'
      ? this.#prefix + identity
      : identity.then((hash) => this.#prefix + hash)
  }

  async #inTime<Result>(work: PromiseLike<Result>): Promise<Result> {
    return withinDeadline(work, this.#policy.timeout)
  }

  #report(error: unknown, reporter?: Reporter): void {
    const { onError, failure } = this.#policy
    const log = (event: string, cause: unknown): void => {
      if (!reporter || Math.abs(Date.now() - this.#logged) < logInterval) return
      this.#logged = Date.now()
      reporter.log(event, cause)
    }
    if (!onError) log(`could not use the rate limit's store, and failed ${failure}`, error)
    // The hook must not turn an outage that was survived into a 500 or an unhandled rejection.
    else
      (async () => onError(error))().catch((thrown) =>
        log("failed in a rate limit's onError", thrown),
      )
  }
}

function readingOf(charge: Charge, tally: Tally): Reading {
  return { allowed: tally.accepted, charge, tally }
}
