import { Cell } from './cell.ts'
import { TaskCanceledError } from './errors.ts'
import type { CombineOptions, TaskOutcome, TaskState } from './types.ts'

/** How `all`, `any` and the others come to their result. */
export interface Combinator {
  /** The first member to end in one of these states ends the whole in the same way. */
  readonly decisive: readonly TaskState[]
  /** Ends the whole when all members have ended and none was decisive. */
  conclude(whole: Cell, members: Cell[]): void
}

export const all: Combinator = {
  decisive: ['rejected', 'canceled'],
  conclude: (whole, members) => whole.end('fulfilled', members.map(resultOf)),
}

export const allSettled: Combinator = {
  decisive: [],
  conclude: (whole, members) => whole.end('fulfilled', members.map(settledEntryOf)),
}

export const any: Combinator = {
  decisive: ['fulfilled'],
  conclude(whole, members) {
    const [first] = members
    if (first && members.every(isCanceled)) whole.end('canceled', first.result)
    else whole.end('rejected', new AggregateError(members.map(resultOf), 'No task was fulfilled'))
  },
}

export const race: Combinator = {
  decisive: ['fulfilled', 'rejected'],
  conclude(whole, [first]) {
    if (first) whole.end('canceled', first.result)
    // A native race of nothing stays pending for ever, and so would the request.
    else whole.end('rejected', new RangeError('Task.race() needs at least one member'))
  },
}

export function combine(
  whole: Cell,
  members: Cell[],
  { decisive, conclude }: Combinator,
  { cancelRest }: CombineOptions = {},
): void {
  let pending = members.length
  for (const member of members) {
    // A cell waits for one source at a time, so each member gets one of its own to report to.
    new Cell().waitFor(member, () => {
      if (decisive.includes(member.state)) whole.end(member.state, member.result)
      else if (--pending === 0) conclude(whole, members)
    })
  }
  if (!pending) conclude(whole, members)

  whole.onEnd(() => {
    if (!isCanceled(whole) && !cancelRest) return
    const error = isCanceled(whole)
      ? (whole.result as TaskCanceledError)
      : new TaskCanceledError('Another task decided the result')
    for (const member of members) member.cancel(error)
  })
}

function isCanceled({ state }: Cell): boolean {
  return state === 'canceled'
}

function resultOf({ result }: Cell): unknown {
  return result
}

function settledEntryOf({ state, result }: Cell): TaskOutcome<unknown> {
  if (state === 'fulfilled') return { status: state, value: result }
  if (state === 'canceled') return { status: state, reason: (result as TaskCanceledError).reason }
  return { status: 'rejected', reason: result }
}
