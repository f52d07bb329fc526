import { longestDelay } from '../../primitives/timers.ts'
import type { Attempt, SendOptions, SignOptions } from './types.ts'

/** The options of sending, with their defaults. */
export type Policy = Required<Omit<SendOptions, keyof SignOptions | 'signal'>> &
  Pick<SendOptions, 'signal'>

export function policyOf(options: SendOptions): Policy {
  const { timeout = 15_000, retries = 2, backoff = 500, maxDelay = 30_000 } = options
  const { maxResponseSize = 65_536, retryIf = mayPass, signal } = options
  const isBound = typeof timeout === 'number' && timeout > 0 && timeout <= longestDelay
  if (!isBound && timeout !== Infinity) {
    throw new RangeError(
      `timeout must be a number above 0 and at most ${longestDelay}, or Infinity, not ${timeout}`,
    )
  }
  const amounts = { retries, backoff, maxDelay, maxResponseSize }
  for (const [name, value] of Object.entries(amounts)) {
    if (!(typeof value === 'number' && value >= 0 && value <= longestDelay)) {
      throw new RangeError(`${name} must be a number from 0 to ${longestDelay}, not ${value}`)
    }
  }
  // workerd refuses a `fetch` that is called as the method of some other object.
  const send = options.fetch ?? fetch
  return { ...amounts, timeout, retryIf, signal, fetch: (request) => send(request) }
}

function mayPass({ status }: Attempt): boolean {
  return status === undefined || status >= 500 || [408, 409, 425, 429].includes(status)
}

/** The seconds that `Retry-After` asks for, as a number or as a date (RFC 9110, section 10.2.3). */
export function retryAfterOf(response: Response | undefined): number | undefined {
  const value = response?.headers.get('Retry-After') ?? ''
  if (/^\d+$/.test(value)) return Math.min(Number(value), longestDelay)
  // Date.parse finds a date in nearly anything, such as "-1".
  const date = value.endsWith(' GMT') ? Date.parse(value) : Number.NaN
  return Number.isNaN(date) ? undefined : Math.max(0, Math.ceil((date - Date.now()) / 1000))
}

/** Milliseconds to wait before the retry of this number, or `undefined` if it is not to be made. */
export function delayBefore(
  retry: number,
  retryAfter: number | undefined,
  { retries, backoff, maxDelay }: Policy,
): number | undefined {
  const asked = (retryAfter ?? 0) * 1000
  if (retry > retries || asked > maxDelay) return undefined
  const ceiling = Math.min(backoff * 2 ** Math.min(retry - 1, 31), maxDelay)
  return Math.max(asked, (ceiling * (1 + Math.random())) / 2)
}
