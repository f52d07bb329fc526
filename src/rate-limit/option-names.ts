import { refuseMisspelt } from '../primitives/known-keys.ts'
import type { RateLimitOptions, WaitOptions } from './types.ts'

// One list serves `rateLimit()` and `RateLimiter`, since an app may give one object to both.
const optionNames: (keyof RateLimitOptions)[] = [
  ...(['store', 'limit', 'window', 'algorithm', 'cost', 'key', 'skip', 'namespace'] as const),
  ...(['ipv6Prefix', 'name', 'headers', 'message', 'format', 'onRefused'] as const),
  ...(['timeout', 'failure', 'onError', 'recheck'] as const),
]

const callOptionNames: (keyof WaitOptions)[] = [
  'cost',
  'limit',
  'store',
  'timeout',
  'interval',
  'signal',
]

/** What other limiters call these options: their name, ours, and how ours differs. */
const foreignNames = [
  ['windowMs', 'window', ', in seconds'],
  ['max', 'limit', ''],
  ['keyGenerator', 'key', ''],
] as const

/** Refuses an option that would be ignored, and so leave a default in force. */
export function checkOptionNames(options: object): void {
  for (const [foreign, own, note] of foreignNames) {
    if (foreign in options && !(own in options))
      throw new TypeError(`A rate limit has no option "${foreign}". Write "${own}"${note}.`)
  }
  refuseMisspelt('A rate limit', options, optionNames)
}

export function checkCallOptionNames(options: object): void {
  refuseMisspelt('A call of a RateLimiter', options, callOptionNames)
}
