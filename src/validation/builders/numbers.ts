import { RuleSpec } from '../rule-spec.ts'
import type { Sign } from '../rules/numbers.ts'
import type { Has, Is } from '../types/traits.ts'

type Numeric = RuleSpec<Is<'number'>>
type Measured = RuleSpec<Has<'measured'>>

function sized<Traits>(name: string): (size: number, message?: string) => RuleSpec<Traits> {
  return (size, message) => new RuleSpec(name, [size], message)
}

function coordinate<Traits>(
  name: string,
): (strict?: boolean, precision?: number, message?: string) => RuleSpec<Traits> {
  return (strict, precision, message) => new RuleSpec(name, [strict, precision], message)
}

export const numberBuilders = {
  /** A number, or text that spells one. */
  numeric: (message?: string): Numeric => new RuleSpec('numeric', [], message),
  /** A whole number: by default 0 or more. Pass `null` to allow any sign. */
  integer: (sign?: Sign, message?: string): Numeric => new RuleSpec('integer', [sign], message),
  /** A number, by default 0 or more. As text it needs a decimal point, and has no exponent. */
  isFloat: (sign?: Sign, message?: string): Numeric => new RuleSpec('float', [sign], message),
  /** The same as `isFloat`. To limit the places, use the string `decimal:2`. */
  decimal: (sign?: Sign, message?: string): Numeric => new RuleSpec('decimal', [sign], message),
  /** `true`, `false`, 1 or 0, also as text, and `yes`, `no`, `on` or `off`. */
  boolean: (message?: string): RuleSpec<Is<'boolean'>> => new RuleSpec('boolean', [], message),

  /** The least value of a number, length of text or size of a list. */
  min: sized<Has<'measured'>>('min'),
  /** The greatest value of a number, length of text or size of a list. */
  max: sized<Has<'measured'>>('max'),
  /** The exact value of a number, length of text or size of a list. */
  fixed: sized<Has<'measured'>>('fixed'),
  /** Both `min` and `max`, by default 1 and 100. */
  between: (min?: number, max?: number, message?: string): Measured =>
    new RuleSpec('between', [min, max], message),
  /** Text of exactly this many characters. */
  length: sized<Is<'text'>>('length'),
  minLength: sized<Is<'text'>>('minLength'),
  maxLength: sized<Is<'text'>>('maxLength'),
  /** Exactly this number. */
  limit: sized<Is<'number'>>('limit'),
  minLimit: sized<Is<'number'>>('minLimit'),
  maxLimit: sized<Is<'number'>>('maxLimit'),
  /** A list of exactly this many items. */
  size: sized<Is<'list'>>('size'),
  minSize: sized<Is<'list'>>('minSize'),
  maxSize: sized<Is<'list'>>('maxSize'),
  /** An upload of at least this many bytes. */
  minFileSize: sized<Is<'file'>>('minFileSize'),
  /** An upload of at most this many bytes. */
  maxFileSize: sized<Is<'file'>>('maxFileSize'),

  /** From -90 to 90. `precision` limits the decimal places, which `strict` sets to 6. */
  latitude: coordinate<Is<'number'>>('latitude'),
  lat: coordinate<Is<'number'>>('lat'),
  /** From -180 to 180. `precision` limits the decimal places, which `strict` sets to 6. */
  longitude: coordinate<Is<'number'>>('longitude'),
  lng: coordinate<Is<'number'>>('lng'),
  /** Text such as `51.5074,-0.1278`. */
  latLng: coordinate<Is<'text'>>('latLng'),
}
