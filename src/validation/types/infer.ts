// Works out a validator's input and output types from its rules.

import type { SchemaOutput, StandardSchema } from '../../http/schema.ts'
import type { RuleSpec } from '../rule-spec.ts'
import type { Closure } from '../rules/custom.ts'
import type { StringTraits } from './strings.ts'
import type {
  Default,
  Fields,
  Has,
  Is,
  Items,
  Mistake,
  OneOf,
  Schema,
  WrittenDefault,
} from './traits.ts'

/** The rules of one field: any of these, or a list that mixes them. */
export type FieldRules =
  string | RuleSpec<unknown> | Closure | StandardSchema | Shape | readonly FieldRules[]

/** Rules by field. */
export interface Shape {
  readonly [field: string]: FieldRules
}

/**
 * The type of a validator's data.
 *
 * @example
 * type Signup = Infer<typeof signup>
 */
export type Infer<Validator> = SchemaOutput<Validator>

type Side = 'input' | 'output'

type TraitsOf<Rules> = Rules extends string
  ? StringTraits<Rules>
  : Rules extends RuleSpec<infer Traits>
    ? Traits
    : Rules extends readonly (infer Item)[]
      ? FieldRules extends Item
        ? never
        : TraitsOf<Item>
      : Rules extends StandardSchema<infer In, infer Out>
        ? Schema<In, Out>
        : Rules extends (...args: never) => unknown
          ? never
          : Fields<Rules>

type If<Traits, Wanted, Then, Else = never> = [Extract<Traits, Wanted>] extends [never]
  ? Else
  : Then

type Get<Traits, Key extends string> = Traits extends Record<Key, infer Value> ? Value : never

type KindOf<Traits> = If<
  Traits,
  Has<'string'>,
  'text',
  If<Traits, Is<'number'>, 'number', If<Traits, Is<unknown>, Get<Traits, 'kind'>, 'any'>>
>

interface Values<At extends Side> {
  text: string
  number: At extends 'input' ? number | `${number}` : number
  boolean: At extends 'input' ? boolean | 0 | 1 | '0' | '1' : boolean
  list: unknown[]
  object: Record<string, unknown>
  file: File
}

/** A listed value as a field of some kind holds it. */
type Listed<Value, Kind> = Kind extends 'number'
  ? Value extends `${infer Parsed extends number}`
    ? Parsed
    : Value extends number
      ? Value
      : number
  : Kind extends 'boolean'
    ? Value extends true | 'true' | 1 | '1'
      ? true
      : false
    : Kind extends 'text'
      ? `${Value & (string | number | boolean)}`
      : Value

type Plain<Traits, At extends Side, Kind = KindOf<Traits>> = If<
  Traits,
  OneOf<unknown>,
  Listed<Get<Traits, 'oneOf'>, Kind>,
  Kind extends keyof Values<At>
    ? Values<At>[Kind]
    : If<Traits, Has<'measured'>, number | string | unknown[], unknown>
>

type Filled<Traits, At extends Side> = [Extract<Traits, Schema<unknown, unknown>>] extends [never]
  ? [Extract<Traits, Fields<unknown>>] extends [never]
    ? [Extract<Traits, Items<unknown>>] extends [never]
      ? Plain<Traits, At>
      : Value<TraitsOf<Get<Traits, 'items'>>, At>[]
    : ShapeValue<Get<Traits, 'fields'>, At>
  : Get<Traits, At>

type Null<Traits> = If<
  Traits,
  Has<'nullable'>,
  null,
  If<Traits, Has<'required' | 'filled'>, never, If<Traits, Has<'present'>, null>>
>

// The `infer` makes editors show the union itself, and not this alias.
type Value<Traits, At extends Side> =
  | Filled<Traits, At>
  | Null<Traits>
  | (At extends 'output' ? Defaults<Traits> : never) extends infer Union
  ? Union
  : never

type Defaults<Traits> =
  | Get<Traits, 'default'>
  | If<Traits, OneOf<unknown>, Listed<Get<Traits, 'writtenDefault'>, KindOf<Traits>>>

type IsRequired<Traits, At extends Side> = If<
  Traits,
  Default<unknown> | WrittenDefault<unknown>,
  At extends 'output' ? true : false,
  If<Traits, Has<'required' | 'present'>, true, false>
>

type RequiredKeys<Rules, At extends Side> = {
  [Key in keyof Rules]: IsRequired<TraitsOf<Rules[Key]>, At> extends true ? Key : never
}[keyof Rules]

type Flatten<Joined> = { [Key in keyof Joined]: Joined[Key] } & {}

export type ShapeValue<Rules, At extends Side> = string extends keyof Rules
  ? Record<string, unknown>
  : Flatten<
      { [Key in RequiredKeys<Rules, At>]: Value<TraitsOf<Rules[Key]>, At> } & {
        [Key in Exclude<keyof Rules, RequiredKeys<Rules, At>>]?: Value<TraitsOf<Rules[Key]>, At>
      }
    >

type MistakesIn<Traits> =
  Traits extends Mistake<infer Written>
    ? Written
    : Traits extends Items<infer Rules>
      ? MistakesIn<TraitsOf<Rules>>
      : Traits extends Fields<infer Rules>
        ? string extends keyof Rules
          ? never
          : MistakesIn<TraitsOf<Rules[keyof Rules]>>
        : never

type OwnRule<Name extends string> = string extends Name ? never : Name | `${Name}:${string}`

/** Asks for a property that no rules have, so that the compiler's message names the mistake. */
export type Mistakes<Rules, Own extends string> = {
  [Written in Exclude<MistakesIn<Fields<Rules>>, OwnRule<Own>> &
    string as `unknown rule or bad argument: ${Written}`]: never
}
