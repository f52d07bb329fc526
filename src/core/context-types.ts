// How the context of a route is worked out from the files above it.
import type { GuardsIn, RunningAfter, RunningBefore, ValuesOf } from './guards/guard-types.ts'
import type { Empty, Responder } from './scope-types.ts'

/** Every route file by its path literal. `routes.gen.ts` fills it in. */
// biome-ignore lint/suspicious/noEmptyInterface: routes.gen.ts augments it
export interface Routes {}

export type RoutePath = keyof Routes & string

type Entry<Path, Key extends string> = Path extends keyof Routes
  ? Routes[Path][Key & keyof Routes[Path]]
  : never

/** What a route's ancestors added to the context, and those of its own guards that run before its `enter()`. */
export type InheritedOf<Path> = [Path] extends [never]
  ? Empty
  : Guarded<Entry<Path, 'inherited'>, RunningBefore<GuardsAt<Path>, Path>>

/** What the guards and `enter()` of a route and of its ancestors returned. The nearest wins a shared key. */
export type ContextOf<Path> = [Path] extends [never]
  ? Empty
  : Guarded<
      Merge<InheritedOf<Path>, Entered<Entry<Path, 'controller'>>>,
      RunningAfter<GuardsAt<Path>, Path>
    >

type GuardsAt<Path> = GuardsIn<Entry<Path, 'class'>>

type Guarded<Context, Guards> = [Guards] extends [never]
  ? Context
  : Merge<Context, ValuesOf<Guards>>

export type ParamsOf<Path> = [Path] extends [never] ? Record<string, string> : Entry<Path, 'params'>

// Only `enter` is looked at: comparing the whole class would ask for the context being worked out.
type Entered<Controller> = 'enter' extends keyof Controller
  ? Controller['enter'] extends (...args: never) => infer Result
    ? AddedBy<Result>
    : Empty
  : Empty

/** What the result of a guard or of `enter()` adds to the context. */
export type AddedBy<Result> = Added<Exclude<Awaited<Result>, Reply>>

/** What ends a request when a guard returns it. */
type Reply = Response | string | { readonly isEscaped: true } | Responder

type Added<Result> = [Extract<Result, object>] extends [never]
  ? Empty
  : [Result] extends [object]
    ? Result
    : Partial<Extract<Result, object>>

export type Merge<Above, Own> = Own extends unknown
  ? Above extends unknown
    ? { readonly [Key in keyof Above as Exclude<Key, keyof Own>]: Above[Key] } & {
        readonly [Key in keyof Own]: Own[Key] | Surviving<Above, Own, Key>
      }
    : never
  : never

/** An ancestor's value, where a nearer `enter()` only sometimes replaces it. */
type Surviving<Above, Own, Key extends keyof Own> =
  Empty extends Pick<Own, Key> ? Above[Key & keyof Above] : never
