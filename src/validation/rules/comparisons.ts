import { ownValue } from '../../primitives/own-value.ts'
import { type Check, define, type FieldSetup, readListed } from '../definition.ts'
import { isBlank, isScalar } from '../kinds.ts'
import { flag, listOf, type Parameter, parameter, text } from '../parameters.ts'

/** Forms send everything as text, so `1` and `'1'` are one value; `'1'` and `'1.0'` are two. */
function isSame(one: unknown, other: unknown): boolean {
  if (isBlank(one) || isBlank(other)) return isBlank(one) && isBlank(other)
  if (isScalar(one) || isScalar(other)) {
    return isScalar(one) && isScalar(other) && String(one) === String(other)
  }
  if (one instanceof Blob || other instanceof Blob) return one === other
  const entries = Object.entries(one as object)
  return (
    Array.isArray(one) === Array.isArray(other) &&
    entries.length === Object.keys(other as object).length &&
    entries.every(([key, value]) => isSame(value, ownValue(other as Record<string, unknown>, key)))
  )
}

function matchesField(name: string, { read }: FieldSetup): NonNullable<Check['test']> {
  return (value, sent, { siblings }) => {
    const other = ownValue(siblings, name)
    return isSame(sent, other) || (!isBlank(value) && value === read(other))
  }
}

function scalar(name: string): Parameter<string | number | boolean> {
  return parameter(name, 'text, a number or a boolean', (given) =>
    isScalar(given) && given !== '' ? given : undefined,
  )
}

/** Passes the listed values, and gives the one that matched as it was listed. */
function oneOf(listed: (string | number | boolean)[], strict: boolean, field: FieldSetup): Check {
  const values = listed.map((value) => readListed(value, field))
  const matches = new Map<unknown, unknown>()
  if (!strict) for (const value of values) matches.set(String(value), value)
  for (const value of values) matches.set(value, value)
  const find = (value: unknown): unknown =>
    matches.get(value) ?? (!strict && isScalar(value) ? matches.get(String(value)) : undefined)
  const [type, ...otherTypes] = new Set(values.map((value) => typeof value))
  return {
    test: (value) => find(value) !== undefined,
    convert: find,
    schema: { ...(field.kind === 'any' && !otherTypes.length && { type }), enum: values },
  }
}

const choices = listOf(scalar('values'))

export const comparisonRules = {
  same: define('any', [text('other')], ([other], field) => ({
    test: matchesField(other, field),
    // Leaving a confirmation out must not be a way round it.
    always: true,
  })),
  different: define('any', [text('other')], ([other], field) => {
    const matches = matchesField(other, field)
    return { test: (value, sent, run) => !matches(value, sent, run) }
  }),
  is: define('any', [text('value')], ([value], field) => oneOf([value], false, field)),
  isValue: define('any', [scalar('value')], ([value], field) => ({
    ...oneOf([value], true, field),
    message: 'is',
  })),
  anyOf: define('any', [choices], ([values], field) => oneOf(values, false, field)),
  inArray: define('any', [choices, flag('strict', false)], ([values, strict], field) => ({
    ...oneOf(values, strict, field),
    message: 'anyOf',
  })),
}
