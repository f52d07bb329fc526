import { assertFunction } from './assert-function.ts'
import { filter, filterOf, type Judge, type Verdict } from './filter.ts'
import type { Filters } from './filter-types.ts'

interface NamedFilter {
  readonly '~judge': Judge
  not(): NamedFilter
}

type Definition = (start: unknown) => unknown

/**
 * Starts a set of named filters.
 *
 * @example
 * const numbers = filters<number>()
 *   .define('even', (filter) => filter.and((n) => n % 2 === 0))
 *   .define('large', (filter) => filter.and((n) => n > 5))
 * numbers.all('even', '!large').select([2, 3, 8]) // [2]
 */
export function filters<Item>(): Filters<Item> {
  return build(new Map(), '!') as Filters<Item>
}

function build(defined: ReadonlyMap<string, NamedFilter>, negation: string): unknown {
  for (const name of defined.keys()) {
    if (!name.startsWith(negation)) continue
    throw new RangeError(
      `The filter "${name}" starts with "${negation}", which negates. Rename it.`,
    )
  }
  const withoutPrefix = (name: string): string =>
    name.startsWith(negation) ? name.slice(negation.length) : name
  const find = (name: string): NamedFilter => {
    const found = defined.get(name)
    if (found) return found
    const known = [...defined.keys()].join(', ') || 'none'
    throw new RangeError(`There is no filter named "${name}". The names: ${known}.`)
  }
  const get = (name: string): NamedFilter =>
    name.startsWith(negation) ? find(withoutPrefix(name)).not() : find(name)
  const judges = (names: string[]): Judge[] => names.map((name) => get(name)['~judge'])

  return {
    get,
    has: (name: string): boolean => defined.has(withoutPrefix(name)),
    all: (...names: string[]): unknown => filterOf(allOf(judges(names))),
    any: (...names: string[]): unknown => filterOf(anyOf(judges(names))),
    define(first: string | Record<string, Definition>, second: Definition): unknown {
      const added = typeof first === 'string' ? { [first]: second } : first
      const grown = new Map(defined)
      for (const [name, definition] of Object.entries(added)) {
        if (grown.has(name)) throw new TypeError(`The filter "${name}" exists. Use extend().`)
        grown.set(name, make(name, definition, filter()))
      }
      return build(grown, negation)
    },
    extend(name: string, extension: Definition): unknown {
      return build(new Map(defined).set(name, make(name, extension, find(name))), negation)
    },
    negateWith(prefix: string): unknown {
      if (!prefix) throw new RangeError('negateWith() takes a prefix that is not empty')
      return build(defined, prefix)
    },
  }
}

function make(name: string, definition: Definition, start: unknown): NamedFilter {
  assertFunction(definition, 'define')
  const made = definition(start) as NamedFilter | undefined
  if (made?.['~judge']) return made
  throw new TypeError(`The definition of "${name}" must return the filter that it builds`)
}

function allOf(judges: Judge[]): Judge {
  return (item) => {
    let verdict: Verdict = { passed: true, value: item }
    for (const judge of judges) if (verdict?.passed) verdict = judge(verdict.value)
    return verdict
  }
}

function anyOf(judges: Judge[]): Judge {
  return (item) => {
    for (const judge of judges) {
      const verdict = judge(item)
      if (verdict?.passed) return verdict
    }
    return { passed: false, value: item }
  }
}
