import type { Awaitable } from '../primitives/awaitable.ts'
import type { JsonSchema, SchemaRequest } from './json-schema.ts'
import type { Kind, KindValues, Reader } from './kinds.ts'
import type { MessageKey } from './messages.ts'
import type { Options } from './options.ts'
import type { Parameter, ValuesOf } from './parameters.ts'
import type { Key, Run, Verdict, Visit } from './run.ts'

/** What one use of a rule does. A field runs every `test`, then `convert`, then each `inspect`. */
export interface Check<Value = unknown> {
  /** A quick test with no effects. `sent` is the value before it was converted. */
  test?(value: Value, sent: unknown, run: Run): Verdict
  /** Gives the value to keep. A container checks its contents here. */
  convert?(value: Value, run: Run, key: Key): unknown
  /** A test that may wait or run users' code. It is only reached by an otherwise valid value. */
  inspect?(value: Value, visit: Visit): Awaitable<Verdict>
  schema?: JsonSchema | ((request: SchemaRequest) => JsonSchema)
  /** The key of its message, where that is not the rule's name. */
  message?: MessageKey
  /** Its failure makes the field's other tests pointless or costly. */
  stops?: boolean
  /** It has a say even when nothing was sent. */
  always?: boolean
  /** The empty string satisfies it. */
  allowsBlank?: boolean
  /** What it says about a field with no value. */
  presence?: Presence
}

export interface Presence {
  required?: boolean
  present?: boolean
  filled?: boolean
  nullable?: boolean
  fallback?: { value: unknown }
}

/** What a rule can know of its field while the validator is built. */
export interface FieldSetup {
  /** The field's dotted path, with `*` for the items of a list. */
  name: string
  kind: Kind
  /** Whether the field has any of these rules. */
  has(...keys: string[]): boolean
  read: Reader
  options: Options
  /** Builds a field inside this one. */
  compile(rules: unknown, key: string, isItem?: boolean): Field
}

/** A field's rules, ready to run. */
export interface Field {
  /** Stores the converted value as `target[key]`, or reports to `run` why not. */
  check(sent: unknown, target: object, key: Key, run: Run): void
  isRequired(side: SchemaRequest['side']): boolean
  describe(request: SchemaRequest): JsonSchema
}

export interface Traits<Name extends Kind = Kind> {
  /** The kind of value it tests, and so gives its field. */
  kind: Name
  /** It narrows a value without saying what it is, as a length does, so it also suits a number. */
  loose?: boolean
  /** In place of the kind's own reader. */
  read?: Reader<KindValues[Name]>
  /** The message of a user's rule. */
  standard?: string | undefined
}

export interface Definition extends Traits {
  parameters: readonly Parameter[]
  /** What a rule for numbers means in a field of text that is not said to spell one. */
  forText?: Definition
  make(values: unknown[], field: FieldSetup): Check
}

export function define<Name extends Kind, const Parameters extends readonly Parameter[]>(
  traits: Name | Traits<Name>,
  parameters: Parameters,
  make: (values: ValuesOf<Parameters>, field: FieldSetup) => Check<KindValues[Name]>,
): Definition {
  const facts = typeof traits === 'string' ? { kind: traits } : traits
  return { ...facts, parameters, make } as Definition
}

/** Converts a value that a rule names, as `anyOf` and `default` do, to its field's kind. */
export function readListed(listed: string | number | boolean, { kind, read }: FieldSetup): unknown {
  if (kind === 'text') return String(listed)
  if (kind === 'boolean' && (listed === 'true' || listed === 'false')) return listed === 'true'
  const value = read(listed)
  if (value === undefined) throw new TypeError(`"${listed}" is not a ${kind} value`)
  return value
}
