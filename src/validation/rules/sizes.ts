import { causeOfBadNumber } from '../causes.ts'
import { type Check, type Definition, define } from '../definition.ts'
import { fitLineBreaks, hasLength } from '../formats/characters.ts'
import type { JsonSchema } from '../json-schema.ts'
import { isNumeral, kinds, numeral } from '../kinds.ts'
import type { MessageKey } from '../messages.ts'
import { amount, count, optional, type Parameter } from '../parameters.ts'
import type { Verdict } from '../run.ts'

type Measured = 'number' | 'text' | 'list'
type Range = readonly [min: number, max: number]

/** A way of comparing: its parameters, the range they give, and its message for each kind. */
interface Bound {
  names: string[]
  range(values: number[]): Range
  messages: Record<Measured, MessageKey>
}

const bounds = {
  min: {
    names: ['min'],
    range: ([min = 0]) => [min, Number.POSITIVE_INFINITY],
    messages: { number: 'min', text: 'minLength', list: 'minSize' },
  },
  max: {
    names: ['max'],
    range: ([max = 0]) => [Number.NEGATIVE_INFINITY, max],
    messages: { number: 'max', text: 'maxLength', list: 'maxSize' },
  },
  fixed: {
    names: ['exact'],
    range: ([exact = 0]) => [exact, exact],
    messages: { number: 'fixed', text: 'length', list: 'size' },
  },
  between: {
    names: ['min', 'max'],
    range([min = 0, max = 0]) {
      if (min > max) throw new RangeError(`min is ${min}, which is more than max`)
      return [min, max]
    },
    messages: { number: 'between', text: 'betweenLength', list: 'betweenSize' },
  },
} satisfies Record<string, Bound>

const keywords = {
  number: ['minimum', 'maximum'],
  text: ['minLength', 'maxLength'],
  list: ['minItems', 'maxItems'],
}

function rangeSchema(kind: Measured, range: Range): JsonSchema {
  const isUsable = (end: number): boolean =>
    kind === 'number' ? Number.isFinite(end) : Number.isInteger(end) && end >= 0
  return Object.fromEntries(
    range.flatMap((end, index) => (isUsable(end) ? [[keywords[kind][index], end]] : [])),
  )
}

function rangeTest(kind: Measured, [min, max]: Range): (value: never) => boolean {
  if (kind === 'text') return (value: string) => hasLength(value, min, max)
  if (kind === 'list') return ({ length }: unknown[]) => length >= min && length <= max
  return (value: number) => value >= min && value <= max
}

function lineBreakFitter([, max]: Range): (value: unknown) => unknown {
  return (value) => (typeof value === 'string' ? fitLineBreaks(value, max) : value)
}

function rangeCheck(kind: Measured, bound: Bound, values: number[]): Check {
  const range = bound.range(values)
  return {
    test: rangeTest(kind, range) as Check['test'],
    convert:
      kind === 'text' && range[1] < Number.POSITIVE_INFINITY ? lineBreakFitter(range) : undefined,
    message: bound.messages[kind],
    schema: rangeSchema(kind, range),
    // So that a maximum also shields a pattern after it from a huge value.
    stops: kind !== 'number' && Number.isFinite(range[1]),
    allowsBlank: kind === 'text' && range[0] <= 0,
  }
}

function sizeOf(kind: Measured, bound: Bound): Definition {
  const parameters = bound.names.map((name) => (kind === 'number' ? amount : count)(name))
  return define({ kind, loose: true }, parameters, (values) => rangeCheck(kind, bound, values))
}

/** Measures a number by its value, text by its characters and a list by its items. */
function anySize(
  bound: Bound,
  parameters: Parameter<number>[] = bound.names.map(amount),
): Definition {
  return define('any', parameters, (values, { kind, has }) => {
    if (kind === 'number' || kind === 'list' || has('string')) {
      return rangeCheck(kind as Measured, bound, values)
    }
    if (kind !== 'text' && kind !== 'any') throw new TypeError(`it cannot measure ${kind} values`)
    const range = bound.range(values)
    const measureAs = (as: Measured, value: unknown): Verdict =>
      rangeTest(as, range)(value as never) || bound.messages[as]
    const test = (value: unknown): Verdict => {
      if (Array.isArray(value)) return measureAs('list', value)
      if (typeof value !== 'string') {
        return kinds.number.read(value) === undefined ? 'invalid' : measureAs('number', value)
      }
      // Or a space after 500 would get it past a maximum of 100, as four characters.
      if (isNumeral(value.trim())) return measureAs('number', Number(value))
      const verdict = measureAs('text', value)
      return verdict === true || (kind === 'any' && causeOfBadNumber(value)) || verdict
    }
    const allowsBlank = range[0] <= 0
    const fit = lineBreakFitter(range)
    const text = { anyOf: [rangeSchema('text', range), { pattern: `^\\s*${numeral}\\s*$` }] }
    if (kind === 'text') return { test, allowsBlank, convert: fit, schema: text }
    const anyOf = [
      { ...kinds.number.schema, ...rangeSchema('number', range) },
      { ...kinds.text.schema, ...text },
      { ...kinds.list.schema, ...rangeSchema('list', range), items: {} },
    ]
    const hasOwnType = has('anyOf', 'inArray', 'is', 'isValue', 'schema')
    return {
      test,
      allowsBlank,
      convert: hasOwnType ? fit : (value) => toNumberIfExact(fit(value)),
      schema: { anyOf },
    }
  })
}

/** `'25'` becomes 25. `'007'` stays as it is, since a number would lose part of it. */
function toNumberIfExact(value: unknown): unknown {
  const written = typeof value === 'string' ? value.trim() : value
  const number = kinds.number.read(written)
  return number !== undefined && String(number) === written ? number : value
}

export const sizeRules = {
  min: anySize(bounds.min),
  max: anySize(bounds.max),
  fixed: anySize(bounds.fixed),
  between: anySize(bounds.between, [optional(amount('min'), 1), optional(amount('max'), 100)]),
  minLimit: sizeOf('number', bounds.min),
  maxLimit: sizeOf('number', bounds.max),
  limit: sizeOf('number', bounds.fixed),
  minLength: sizeOf('text', bounds.min),
  maxLength: sizeOf('text', bounds.max),
  length: sizeOf('text', bounds.fixed),
  minSize: sizeOf('list', bounds.min),
  maxSize: sizeOf('list', bounds.max),
  size: sizeOf('list', bounds.fixed),
}

export const minInString: Definition = { ...sizeRules.minLimit, forText: sizeRules.minLength }
export const maxInString: Definition = { ...sizeRules.maxLimit, forText: sizeRules.maxLength }
