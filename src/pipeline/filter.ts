import { isThenable } from '../primitives/awaitable.ts'
import { assertFunction } from './assert-function.ts'
import { type CastTypes, casts } from './casts.ts'
import type { OpenFilter } from './filter-types.ts'

/** What a filter makes of an item: nothing at all, if it could not be cast. */
export type Verdict = { readonly passed: boolean; readonly value: unknown } | undefined
export type Judge = (item: unknown) => Verdict

type Callback = (value: unknown) => unknown

/**
 * Starts a filter, which passes everything until it has a predicate.
 *
 * @example
 * const adult = filter<string>().as('integer').and((age) => age >= 18)
 * adult.partition(['17', '40', 'n/a']) // { kept: [40], rejected: ['17', 'n/a'] }
 */
export function filter<Item>(): OpenFilter<Item> {
  return filterOf((value) => ({ passed: true, value }), true) as OpenFilter<Item>
}

/** A filter is open until its first predicate. */
export function filterOf(judge: Judge, isOpen = false): unknown {
  const followedBy = (change: (verdict: NonNullable<Verdict>) => Verdict, open = false): unknown =>
    filterOf((item) => {
      const verdict = judge(item)
      return verdict && change(verdict)
    }, open)

  const beforePredicates = (method: string, change: Judge): unknown => {
    if (!isOpen) throw new TypeError(`${method}() must come before the filter's predicates`)
    return followedBy(({ value }) => change(value), true)
  }

  const partition = (items: Iterable<unknown>): { kept: unknown[]; rejected: unknown[] } => {
    const kept: unknown[] = []
    const rejected: unknown[] = []
    for (const item of items) {
      const verdict = judge(item)
      if (verdict?.passed) kept.push(verdict.value)
      else rejected.push(item)
    }
    return { kept, rejected }
  }

  return Object.assign((item: unknown) => judge(item)?.passed === true, {
    '~judge': judge,
    partition,
    select: (items: Iterable<unknown>): unknown[] => partition(items).kept,
    and(predicate: Callback): unknown {
      const meets = synchronous(predicate, 'and')
      return followedBy(({ passed, value }) => ({ passed: passed && Boolean(meets(value)), value }))
    },
    or(predicate: Callback): unknown {
      const meets = synchronous(predicate, 'or')
      // With no predicate before it, `or` would otherwise pass everything.
      return followedBy(({ passed, value }) => ({
        passed: (passed && !isOpen) || Boolean(meets(value)),
        value,
      }))
    },
    not: (): unknown => followedBy(({ passed, value }) => ({ passed: !passed, value })),
    transform(change: Callback): unknown {
      const changed = synchronous(change, 'transform')
      return beforePredicates('transform', (value) => ({ passed: true, value: changed(value) }))
    },
    as(type: keyof CastTypes): unknown {
      if (!Object.hasOwn(casts, type)) {
        throw new RangeError(`as() has no type "${type}". Use ${Object.keys(casts).join(', ')}.`)
      }
      return beforePredicates('as', (given) => {
        const value = casts[type](given)
        return value === undefined ? undefined : { passed: true, value }
      })
    },
  })
}

/** A promise is truthy, so an `async` predicate would quietly pass every item. */
function synchronous(callback: Callback, method: string): Callback {
  assertFunction(callback, method)
  return (value) => {
    const result = callback(value)
    if (!isThenable(result)) return result
    throw new TypeError(`A filter's ${method}() cannot wait for a promise. Use a pipeline.`)
  }
}
