import { type Check, type Definition, define } from '../definition.ts'
import type { JsonSchema } from '../json-schema.ts'
import { kinds } from '../kinds.ts'
import { choice, count, flag, optional, type Parameter } from '../parameters.ts'

const signs = {
  positive: (value: number): boolean => value > 0,
  negative: (value: number): boolean => value < 0,
  unsigned: (value: number): boolean => value >= 0,
}

type Limited = keyof typeof signs

/** Which side of zero a number must be on. `null` and `'any'` allow both. */
export type Sign = Limited | 'any' | null

function signParameter(fallback: Sign): Parameter<Sign> {
  return optional(choice('sign', ['positive', 'negative', 'unsigned', 'any', null]), fallback)
}

function signSchema(sign: Limited, target: string): JsonSchema {
  if (sign === 'unsigned') return { minimum: 0 }
  const [bound, exclusive] =
    sign === 'positive' ? ['minimum', 'exclusiveMinimum'] : ['maximum', 'exclusiveMaximum']
  return target === 'openapi-3.0' ? { [bound]: 0, [exclusive]: true } : { [exclusive]: 0 }
}

type NumberTest = (value: number, sent: unknown) => boolean

/** A number in some notation. JSON has no notation, so there `fits` judges the value. */
function notation(pattern: RegExp, fits: (value: number) => boolean): NumberTest {
  return (value, sent) => (typeof sent === 'string' ? pattern.test(sent) : fits(value))
}

function signed(type: string, isWritten: NumberTest, sign: Sign): Check<number> {
  if (!sign || sign === 'any') return { test: isWritten, stops: true, schema: { type } }
  const hasSign = signs[sign]
  return {
    test: (value, sent) => isWritten(value, sent) && (hasSign(value) || sign),
    stops: true,
    schema: ({ target }) => ({ type, ...signSchema(sign, target) }),
  }
}

const isWhole = notation(/^[+-]?\d+$/, Number.isInteger)
// JSON's 20.0 arrives as 20, and JavaScript cannot send it any other way.
const hasPoint = notation(/^[+-]?\d*\.\d+$/, () => true)

export function integer(fallback: Sign): Definition {
  return define('number', [signParameter(fallback)], ([sign]) => signed('integer', isWhole, sign))
}

function hasPlaces(places: number): NumberTest {
  return notation(
    new RegExp(`^[+-]?\\d*(?:\\.\\d{0,${places}})?$`),
    (value) => Number(value.toFixed(Math.min(places, 100))) === value,
  )
}

export const decimalPlaces = define('number', [count('places')], ([places]) => ({
  test: hasPlaces(places),
  message: 'places',
}))

/** Strict notation has no plus sign, exponent or leading zero, and by default six places. */
function coordinate(
  bound: number,
  strict: boolean,
  precision = strict ? 6 : undefined,
): NumberTest {
  const isPrecise = precision === undefined ? undefined : hasPlaces(precision)
  const isPlain = notation(/^-?(?:0|[1-9]\d*)(?:\.\d+)?$/, () => true)
  return (value, sent) =>
    Math.abs(value) <= bound &&
    (isPrecise?.(value, sent) ?? true) &&
    (!strict || isPlain(value, sent))
}

const coordinateParameters = [flag('strict', false), optional(count('precision'))] as const

function coordinateRule(bound: number): Definition {
  return define('number', coordinateParameters, (settings) => ({
    test: coordinate(bound, ...settings),
    schema: { minimum: -bound, maximum: bound },
  }))
}

const float = define('number', [signParameter('unsigned')], ([sign]) => ({
  ...signed('number', hasPoint, sign),
  message: 'float',
}))

export const numberRules = {
  numeric: define('number', [], () => ({})),
  integer: integer('unsigned'),
  float,
  decimal: float,
  latitude: coordinateRule(90),
  longitude: coordinateRule(180),
  latLng: define('text', coordinateParameters, (settings) => {
    const halves = [coordinate(90, ...settings), coordinate(180, ...settings)]
    return {
      test(value) {
        const parts = value.split(',', 3).map((part) => part.trim())
        const fits = (part: string, index: number): boolean =>
          halves[index]?.(kinds.number.read(part) ?? Number.NaN, part) ?? false
        return parts.length === 2 && parts.every(fits)
      },
    }
  }),
}
