import { RuleSpec } from '../rule-spec.ts'
import type { Judge } from '../rules/custom.ts'
import type { IgnoredRow } from '../rules/lookups.ts'
import type { Default, Has, Is, OneOf } from '../types/traits.ts'

type Scalar = string | number | boolean

/** Each result has its own copy of a list, so it is not read-only. An empty one adds no type. */
type Copied<Value> = Value extends readonly []
  ? never
  : Value extends readonly (infer Item)[]
    ? Item[]
    : Value

type DefaultOf<Given> = RuleSpec<Default<Given extends () => infer Made ? Made : Copied<Given>>>

export interface LookupOptions {
  /** The id of a row that does not count: the one being updated. */
  ignore?: IgnoredRow
  /** The column that holds that id. Default `id`. */
  idColumn?: string
  message?: string
}

function lookup(
  name: string,
): (table: string, column: string, options?: LookupOptions) => RuleSpec {
  return (table, column, options = {}) =>
    new RuleSpec(name, [table, column, options.ignore, options.idColumn], options.message)
}

export const conditionBuilders = {
  /** Refuses a missing value, `null`, blank text and an empty list. `0` and `false` pass. */
  required: (message?: string): RuleSpec<Has<'required'>> => new RuleSpec('required', [], message),
  /** The field must be sent, but may be empty. */
  present: (message?: string): RuleSpec<Has<'present'>> => new RuleSpec('present', [], message),
  /** The field may be missing, but not empty. */
  filled: (message?: string): RuleSpec<Has<'filled'>> => new RuleSpec('filled', [], message),
  /** `null` and the empty string are kept, as `null`. */
  nullable: (): RuleSpec<Has<'nullable'>> => new RuleSpec('nullable', []),
  /** The value, unchecked, of a field that is missing or empty. A function is called each time. */
  default: <const Given>(value: Given): DefaultOf<Given> => new RuleSpec('default', [value]),
  /** The same as `default`. */
  fallback: <const Given>(value: Given): DefaultOf<Given> => new RuleSpec('fallback', [value]),

  /** The same value as another field of the same object. */
  equals: (field: string, message?: string): RuleSpec => new RuleSpec('equals', [field], message),
  /** A different value from another field of the same object. */
  notEqual: (field: string, message?: string): RuleSpec =>
    new RuleSpec('notEqual', [field], message),
  /** Exactly this value, of this type. */
  isValue: <const Value extends Scalar>(value: Value, message?: string): RuleSpec<OneOf<Value>> =>
    new RuleSpec('isValue', [value], message),
  /** One of these values. Unless `strict`, `'1'` matches a listed `1` and becomes it. */
  inArray: <const Value extends Scalar>(
    values: readonly Value[],
    strict?: boolean,
    message?: string,
  ): RuleSpec<OneOf<Value>> => new RuleSpec('inArray', [values, strict], message),
  /** Passes when `check`, which may be async, gives something truthy. */
  callback: (check: Judge<unknown>, message?: string): RuleSpec =>
    new RuleSpec('callback', [check], message),

  /**
   * No row of the table has this value. It needs the `database` option.
   *
   * @example
   * Rule.unique('users', 'email', { ignore: ({ params }) => params.id })
   */
  unique: lookup('unique'),
  /** Some row of the table has this value. It needs the `database` option. */
  exists: lookup('exists'),
  /** A CSRF token that is valid for the request. It needs the `csrf` option. */
  csrf: (message?: string): RuleSpec<Is<'text'> | Has<'required'>> =>
    new RuleSpec('csrf', [], message),
}
