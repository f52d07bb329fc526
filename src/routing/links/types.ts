import type { PatternArgs, PatternParams } from '../../match/patterns/types.ts'

/** The patterns of the routes that have a name. `routes.gen.ts` fills it in. */
// biome-ignore lint/suspicious/noEmptyInterface: routes.gen.ts augments it
export interface NamedRoutes {}

export type LinkValue = string | number

export interface LinkOptions {
  /** A list repeats its key; `undefined` is left out. */
  query?: Record<string, LinkValue | boolean | readonly LinkValue[] | undefined>
  hash?: string
  /** By default, the request's. */
  language?: string
}

type Wildcards<Path> = Path extends `${string}/__${infer After}`
  ? After extends `${infer Name}/${infer Rest}`
    ? [Name, ...Wildcards<`/${Rest}`>]
    : [After]
  : []

type Bare<Name> = Name extends `...${infer Rest}` ? Rest : Name

type Listed<Names> = { readonly [Index in keyof Names]: LinkValue }

/** A route file's values: in order, or by name where every wildcard has one. */
export type FileValues<Path, Names extends unknown[] = Wildcards<Path>> = Names extends []
  ? [values?: readonly [], options?: LinkOptions]
  : [
      values:
        | Listed<Names>
        | ('' extends Bare<Names[number]>
            ? never
            : Record<Bare<Names[number]> & string, LinkValue>),
      options?: LinkOptions,
    ]

type Named<Params> = {
  [Name in keyof Params as undefined extends Params[Name] ? never : Name]: LinkValue
} & { [Name in keyof Params]?: LinkValue }

type Unnamed<Args extends unknown[]> = Args extends []
  ? unknown
  : { args: { readonly [Index in keyof Args]?: LinkValue } }

type Values<Text extends string> = Named<PatternParams<Text>> & Unnamed<PatternArgs<Text>>

/** A pattern's values: its parameters by name, and its unnamed captures as `args`. */
export type PatternValues<Text extends string> =
  Record<never, never> extends Values<Text>
    ? [values?: Values<Text>, options?: LinkOptions]
    : [values: Values<Text>, options?: LinkOptions]
