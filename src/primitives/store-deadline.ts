// The one rule for using a `Store`: no module waits for an answer past a deadline. Each module
// decides what a missed deadline means, and treats it as it treats a store that throws.
import { type Awaitable, isThenable } from './awaitable.ts'
import { inTime } from './timers.ts'

/** Milliseconds, for a call that a request waits for before its handler may run. */
export const shortTimeout = 3000

/** Milliseconds, for other calls. It outlasts the four tries of a write that Workers KV throttles. */
export const longTimeout = 5000

/**
 * A store's answer, or a `TimeoutError` after `timeout` milliseconds. An answer that is ready costs
 * no promise and no timer. The call is not cancelled, so it may still take effect.
 */
export function withinDeadline<Answer>(
  answer: Answer | PromiseLike<Answer>,
  timeout: number,
): Awaitable<Answer> {
  if (!isThenable(answer)) return answer
  const late = (): Error =>
    new DOMException(`The store did not answer in ${timeout} ms`, 'TimeoutError')
  return inTime(answer as PromiseLike<Answer>, timeout, late)
}
