// Reads pipe strings at compile time, as parse-rules.ts does at run time.

import type { Aliases, RuleKey } from '../rules/table.ts'
import type { Has, Is, Mistake, OneOf, WrittenDefault } from './traits.ts'

type N = `${number}`
type Flag = 'true' | 'false'
type Sign = 'positive' | 'negative' | 'unsigned' | 'any'
type Coordinates = undefined | Flag | `${Flag},${number}`
type Text = Is<'text'>
type Numeric = Is<'number'>

/** For each rule: what may follow its colon (`undefined` for no colon), and its traits. */
interface Grammar<Argument = string> extends Record<RuleKey, [unknown, unknown]> {
  required: [undefined, Has<'required'>]
  present: [undefined, Has<'present'>]
  filled: [undefined, Has<'filled'>]
  nullable: [undefined, Has<'nullable'>]
  default: [string, WrittenDefault<Argument>]
  string: [undefined, Text | Has<'string'>]
  alpha: [undefined, Text]
  alphaNum: [undefined, Text]
  hex: [undefined, Text]
  slug: [undefined, Text]
  digit: [undefined, Text]
  uuid: [undefined | `${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8}`, Text]
  regex: [string, Text]
  json: [undefined, Text]
  date: [undefined, Text]
  binary: [undefined | Flag | `${Flag},${Flag}`, Text]
  startsWith: [string, Text]
  endsWith: [string, Text]
  isList: [undefined | N, Text]
  username: [undefined | Flag | `${Flag},${string}`, Text]
  email: [undefined | string, Text]
  url: [undefined | Flag | `${Flag},${Flag}`, Text]
  scheme: [undefined | string, Text]
  ip: [undefined | '0' | '4' | '6', Text]
  phone: [undefined | N | `${N},${N}`, Text]
  path: [undefined | 'readable' | 'writable', Text]
  numeric: [undefined, Numeric]
  integer: [undefined | Sign, Numeric]
  float: [undefined | Sign, Numeric]
  decimal: [N, Numeric]
  latitude: [Coordinates, Numeric]
  longitude: [Coordinates, Numeric]
  latLng: [Coordinates, Text]
  boolean: [undefined, Is<'boolean'>]
  min: [N, Numeric]
  max: [N, Numeric]
  fixed: [N, Has<'measured'>]
  between: [undefined | N | `${N},${N}`, Has<'measured'>]
  minLimit: [N, Numeric]
  maxLimit: [N, Numeric]
  limit: [N, Numeric]
  minLength: [N, Text]
  maxLength: [N, Text]
  length: [N, Text]
  minSize: [N, Is<'list'>]
  maxSize: [N, Is<'list'>]
  size: [N, Is<'list'>]
  same: [string, never]
  different: [string, never]
  is: [string, OneOf<Argument>]
  isValue: [string, OneOf<Argument>]
  anyOf: [string, OneOf<Split<Argument, ','>>]
  inArray: [string, OneOf<Split<Argument, ','>>]
  array: [undefined | N, Is<'list'>]
  each: [never, never]
  object: [undefined, Is<'object'>]
  keyExists: [string, Is<'object'>]
  keysExists: [string, Is<'object'>]
  file: [undefined, Is<'file'>]
  minFileSize: [N, Is<'file'>]
  maxFileSize: [N, Is<'file'>]
  extension: [string, Is<'file'>]
  fileType: [`${string}/${string}`, Is<'file'>]
  unique: [`${string},${string}`, never]
  exists: [`${string},${string}`, never]
  csrf: [undefined, Text | Has<'required'>]
  callback: [never, never]
}

type Trim<Written> = Written extends ` ${infer Rest}` | `${infer Rest} ` ? Trim<Rest> : Written

type Split<
  Written,
  By extends string,
  Done = never,
> = Written extends `${infer One}${By}${infer Rest}`
  ? Split<Rest, By, Done | Trim<One>>
  : Done | Trim<Written>

type Rules<Written, Done = never> =
  Trim<Written> extends `regex:${string}`
    ? Done | Trim<Written>
    : Written extends `${infer One}|${infer Rest}`
      ? Rules<Rest, Done | Trim<One>>
      : Done | Trim<Written>

export type KeyOf<Name> = Name extends keyof Aliases ? Aliases[Name] : Name

type Lookup<Written, Key, Argument> = Key extends RuleKey
  ? Argument extends Grammar[Key][0]
    ? Grammar<Argument>[Key][1]
    : Mistake<Written>
  : Mistake<Written>

type RuleTraits<Written> = Written extends ''
  ? never
  : Written extends `${infer Name}:${infer Argument}`
    ? Lookup<Written, KeyOf<Name>, Argument>
    : Lookup<Written, KeyOf<Written>, undefined>

/** A string that is not a literal says nothing, and is checked when the validator is built. */
export type StringTraits<Written> = string extends Written ? never : RuleTraits<Rules<Written>>

/** The traits of a rule given by name, whose arguments the compiler does not look at. */
export type NamedTraits<Key> = Key extends 'min' | 'max'
  ? Has<'measured'>
  : Key extends 'default' | 'is' | 'isValue' | 'anyOf' | 'inArray'
    ? never
    : Key extends RuleKey
      ? Grammar[Key][1]
      : never
