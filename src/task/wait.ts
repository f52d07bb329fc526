import { longestDelay } from '../primitives/timers.ts'
import { Cell } from './cell.ts'
import { TaskCanceledError, TaskTimeoutError } from './errors.ts'
import type { WaitOptions } from './types.ts'

export function waitWithTimeout(
  cell: Cell,
  timeout: number,
  { cancel }: WaitOptions,
): Promise<unknown> {
  if (!(timeout >= 0 && timeout <= longestDelay) && timeout !== Infinity) {
    throw new RangeError(`wait() takes 0 to ${longestDelay} ms, or Infinity, not ${timeout}`)
  }
  return new Promise((resolve, reject) => {
    const waiter = new Cell()
    waiter.waitFor(cell, () => (cell.state === 'fulfilled' ? resolve : reject)(cell.result))
    if (timeout === Infinity || cell.state !== 'pending') return

    const timer = setTimeout(() => {
      const error = new TaskTimeoutError(timeout)
      // It no longer counts among those that keep the task from being canceled.
      waiter.end('fulfilled', undefined)
      reject(error)
      if (cancel) cell.cancel(new TaskCanceledError(error))
    }, timeout)
    cell.onEnd(() => clearTimeout(timer))
  })
}
