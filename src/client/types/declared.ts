// Reads the routes out of what a group's functions return.

import type { Empty } from '../../core/scope-types.ts'
import type { RouteGroup } from '../../routing/declared/define-routes.ts'
import type { Bound, Declared } from '../../routing/declared/router-types.ts'
import type { Answering, DeclaredEndpoint, Get } from './handlers.ts'

/** In a pattern `__` is plain text, and the client would take it for a route file's wildcard. */
type Escaped<Text> = Text extends `${infer Before}/__${infer After}`
  ? `${Before}/\\__${Escaped<After>}`
  : Text

type Segments<Text> = Text extends '' | '/'
  ? ''
  : Text extends `${infer Head}/`
    ? Segments<Head>
    : Text extends `/${string}`
      ? Escaped<Text>
      : Escaped<`/${Text & string}`>

type Split<Text> = Text extends `${infer First}|${infer Rest}`
  ? Split<First> | Split<Rest>
  : Text extends `${infer Bare} ` | ` ${infer Bare}`
    ? Split<Bare>
    : Lowercase<Text & string>

/** A route of `decorators()` or `convention()`, as `dunder build` writes it into a group's copy. */
interface WrittenOut<Verbs, Text, Target, IsFallback> {
  writtenOut: [Verbs, Text, Target, IsFallback]
}

interface Found<Path, Verbs, Options, Target, IsFallback = false> {
  /** Whether it gives way to any other route of its path, as the convention's do. */
  isFallback: IsFallback
  path: Path extends '' ? '/' : Path
  methods: Split<Verbs extends readonly (infer Verb)[] ? Verb : Verbs>
  endpoint: DeclaredEndpoint<Options, Target>
}

type RoutesIn<Value, Prefix extends string> = unknown extends Value
  ? never
  : Value extends Declared<infer Verbs, infer Text, infer Options, infer Target>
    ? Found<`${Prefix}${Segments<Text>}`, Verbs, Options, Target>
    : Value extends WrittenOut<infer Verbs, infer Text, infer Target, infer IsFallback>
      ? Found<`${Prefix}${Segments<Text>}`, Verbs, Empty, Target, IsFallback>
      : Value extends Bound<infer Text, infer Result>
        ? RoutesIn<Result, `${Prefix}${Segments<Text>}`>
        : Value extends readonly unknown[]
          ? RoutesInList<Value, Prefix>
          : Value extends RouteGroup<infer Result> | Promise<infer Result>
            ? RoutesIn<Result, Prefix>
            : never

// Item by item, since one `unknown` would swallow a union of them all.
type RoutesInList<List extends readonly unknown[], Prefix extends string> = {
  [Index in keyof List]: RoutesIn<List[Index], Prefix>
}[number]

type RoutesOf<Group> = Group extends { prefix: infer Prefix extends string; routes: infer Routes }
  ? RoutesIn<Routes, Prefix>
  : never

/** A pattern that is worked out at run time would let every path through, so it is left out. */
type Literal<Path> = Path extends string ? (Empty extends Record<Path, true> ? never : Path) : never

type PathIfTaken<Route, Wanted> = [Get<Route, 'methods'> & (Answering<Wanted> | 'any')] extends [
  never,
]
  ? never
  : Literal<Get<Route, 'path'>>

type FirmPaths<Route, Wanted> = Route extends { isFallback: false }
  ? PathIfTaken<Route, Wanted>
  : never

type PathIfWon<Route, Groups, Wanted> = Route extends { isFallback: true }
  ? Exclude<PathIfTaken<Route, Wanted>, FirmPaths<RoutesOf<Groups>, Wanted>>
  : PathIfTaken<Route, Wanted>

export type DeclaredTable<Groups, Wanted> = {
  [Route in RoutesOf<Groups> as PathIfWon<Route, Groups, Wanted>]: Get<Route, 'endpoint'>
}
