// The types of a pattern's captures, read from its literal.

/** What each placeholder gives where that is not a string. Augment it for your own that convert. */
export interface PlaceholderTypes {
  int: number
  integer: number
  number: number
  double: number
  float: number
  optional: string | undefined
}

type ValueOf<Type> = Type extends `?${infer Bare}`
  ? ValueOf<Bare> | undefined
  : Type extends keyof PlaceholderTypes
    ? PlaceholderTypes[Type]
    : string

type Digit = '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9'

/** `[name, value]` for the inside of `{…}`. */
type Field<Body> = Body extends `${Digit}${string}`
  ? never
  : Body extends `$${infer Bare}`
    ? Field<Bare>
    : Body extends `${infer Name}:${infer Type}`
      ? Name extends `${infer Bare}?`
        ? [Bare, ValueOf<Type> | undefined]
        : [Name, ValueOf<Type>]
      : Body extends `${infer Name}?`
        ? [Name, string | undefined]
        : [Body, string]

type Braced<Text> = Text extends `${infer Before}{${infer Body}}${infer After}`
  ? (Before extends `${string}\\${'p' | 'P'}` ? never : Field<Body>) | Braced<After>
  : never

type Until<Text, Stop extends string> = Text extends `${infer Head}${Stop}${string}` ? Head : Text

type Coloned<Text> = Text extends `${string}/:${infer After}`
  ?
      | [
          Until<Until<Until<Until<After, '/'>, '.'>, '-'>, '?'>,
          Until<After, '/'> extends `${string}?` ? string | undefined : string,
        ]
      | Coloned<After>
  : never

type Grouped<Text> = Text extends `${string}(?<${infer After}`
  ? (After extends `${'=' | '!'}${string}` ? never : [Until<After, '>'>, string]) | Grouped<After>
  : never

type FromFields<Fields extends [unknown, unknown]> = {
  [Each in Fields as Each[0] & string]: Each[1]
}

/** The named captures of a pattern. */
export type PatternParams<Text extends string> = string extends Text
  ? Record<string, unknown>
  : FromFields<Braced<Text> | Coloned<`/${Text}`> | Grouped<Text>>

type Unbraced<Text> = Text extends `${infer Before}{${string}}${infer After}`
  ? `${Before}${Unbraced<After>}`
  : Text

type Groups<Text> = Text extends `${infer Before}(${infer After}`
  ? Before extends `${string}\\`
    ? Groups<After>
    : After extends `?${string}` | `:${'' | '?'}${'root' | 'base'})${string}`
      ? Groups<After>
      : [After extends `:${infer Type})${string}` ? ValueOf<Type> : string, ...Groups<After>]
  : []

/** The unnamed captures of a pattern, in order. */
export type PatternArgs<Text extends string> = string extends Text
  ? unknown[]
  : Groups<Unbraced<Text>>
