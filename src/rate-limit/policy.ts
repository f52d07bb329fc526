import { shortTimeout } from '../primitives/store-deadline.ts'
import { longestDelay } from '../primitives/timers.ts'
import type { Store } from '../store/index.ts'
import { checkOptionNames } from './option-names.ts'
import type { PolicyOptions } from './types.ts'

type Defaulted =
  'window' | 'algorithm' | 'ipv6Prefix' | 'headers' | 'timeout' | 'failure' | 'recheck'

/** Options that have been checked, with the defaults filled in. */
export type Policy = PolicyOptions & Required<Pick<PolicyOptions, Defaulted>>

export const defaultLimit = 10

const tenYears = 315_360_000

export function toPolicy(options: PolicyOptions): Policy {
  checkOptionNames(options)
  const { window = 60, ipv6Prefix = 64, timeout = shortTimeout, recheck = 5, name } = options
  const { algorithm = 'fixed', headers = 'both', failure = 'open' } = options
  checkRange('window', window, 0.001, tenYears)
  checkDelay('timeout', timeout, 1)
  checkRange('recheck', recheck, 0, tenYears)
  checkAmount('ipv6Prefix', ipv6Prefix, 1, 128)
  checkChoice('algorithm', algorithm, ['fixed', 'sliding'])
  checkChoice('headers', headers, ['both', 'ietf', 'legacy', 'none'])
  checkChoice('failure', failure, ['open', 'closed'])
  if (name !== undefined && !/^[\w .:/-]{1,64}$/.test(name)) {
    throw new TypeError(
      "A rate limit's name goes in a header: use 1 to 64 letters, digits, spaces and _ . : / -",
    )
  }
  return { ...options, window, algorithm, ipv6Prefix, headers, timeout, failure, recheck }
}

export function checkAmount(name: string, amount: number, least = 0, most = 1e12): void {
  if (Number.isInteger(amount) && amount >= least && amount <= most) return
  throw new RangeError(
    `A rate limit's ${name} must be a whole number from ${least} to ${most}, not ${amount}`,
  )
}

export function checkDelay(name: string, milliseconds: number, least = 0): void {
  checkRange(name, milliseconds, least, longestDelay)
}

function checkRange(name: string, value: number, least: number, most: number): void {
  if (typeof value === 'number' && value >= least && value <= most) return
  throw new RangeError(`A rate limit's ${name} must be from ${least} to ${most}, not ${value}`)
}

function checkChoice(name: string, value: string, choices: string[]): void {
  if (choices.includes(value)) return
  throw new TypeError(`A rate limit's ${name} is one of ${choices.join(', ')}, not ${value}`)
}

/** Calling something that is no store would pass for an outage, and every request would be let in. */
export function checkStore(store: Store): Store {
  if (typeof store?.count === 'function') return store
  throw new TypeError(
    "A rate limit's store must be a Store. Wrap a client or binding, as in kvStore(c.env.LIMITS).",
  )
}
