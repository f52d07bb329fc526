import { advance, expiryOf, milliseconds, spend, tallyOf } from './counter.ts'
import type { Entry } from './entry.ts'
import type { Charge, Tally } from './store.ts'

/** A call on a store, as data that can be queued or sent. */
export type Operation =
  | { type: 'get' | 'delete' }
  | { type: 'set' | 'add'; value: string; ttl: number }
  | { type: 'count'; charge: Charge }

export type Result = string | boolean | Tally | undefined

interface Outcome<Answer = Result> {
  /** What the key holds afterwards: the very object that was passed in, if nothing changed. */
  entry: Entry | undefined
  result: Answer
}

/** What each operation means. A back end has only to keep the entry, and to keep others out meanwhile. */
export function perform(entry: Entry | undefined, operation: Operation, now: number): Outcome {
  const live = entry && entry.expires > now ? entry : undefined
  switch (operation.type) {
    case 'get':
      return { entry, result: live?.value }
    case 'delete':
      return { entry: undefined, result: undefined }
    case 'count':
      return count(entry, operation.charge, now)
    default: {
      if (live && operation.type === 'add') return { entry, result: false }
      const expires = now + milliseconds(operation.ttl)
      return { entry: { expires, value: operation.value }, result: true }
    }
  }
}

export function count(entry: Entry | undefined, charge: Charge, now: number): Outcome<Tally> {
  const before = advance(entry?.counter, charge, now)
  const counter = spend(before, charge, now)
  return {
    entry: counter && counter !== before ? { expires: expiryOf(counter, charge), counter } : entry,
    result: tallyOf(counter ?? before, counter !== undefined, charge, now),
  }
}

export function onlyReads(operation: Operation): boolean {
  return operation.type === 'count' ? operation.charge.peek === true : operation.type === 'get'
}
