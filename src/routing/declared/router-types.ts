import type { MiddlewareHandler } from 'hono'
import type { ContextOf, ParamsOf, RoutePath } from '../../core/context-types.ts'
import type { HttpController } from '../../core/controller.ts'
import type { Input, InputRules } from '../../core/input-types.ts'
import type { ResultFor } from '../../core/returns-types.ts'
import type { Empty, Scope } from '../../core/scope-types.ts'
import type { Verb } from '../../core/verbs.ts'
import type { HttpError } from '../../http/errors.ts'
import type { PatternArgs, PatternParams } from '../../match/patterns/types.ts'
import type { AnyClass, ReferenceTo } from './reference-types.ts'

/** The classes that a string can refer to, by name. `routes.gen.ts` fills it in. */
// biome-ignore lint/suspicious/noEmptyInterface: routes.gen.ts augments it
export interface Controllers {}

/** A method of a class in `app/controllers/`: `'Controller::method'` or `'Controller@method'`. */
type Reference = ReferenceTo<Controllers, HttpController>

/** A function, a reference, or a class in hand with the name of one of its methods. */
type Target<Fn> = Fn | Reference | readonly [AnyClass, string]

type Method = Verb | Lowercase<Verb>

/** `'GET'`, `'POST|PUT'`, `'ANY'`, or a list. */
export type Methods = Method | `${Method}|${string}` | 'ANY' | readonly (Method | 'ANY')[]

/** What a declared route takes beside its pattern and handler. */
export interface RouteOptions extends Omit<InputRules, 'permissions'> {
  /** For `links().named()`. Unique in the app, and written as a plain string, since the build reads it. */
  name?: string
  /** Guards for this route alone, run in order after the group's. */
  middleware?: readonly Target<(input: RouteInput) => unknown>[]
  /** Rules that are imported when the route is first asked for. JSON rules compile to this. */
  importRules?: () => Promise<Pick<InputRules, 'guards' | 'returns'>>
  /** The hosts it answers on. A name may have a port. */
  domain?: string | RegExp | readonly (string | RegExp)[]
  scheme?: 'http' | 'https'
  /** Any other condition. Where it is false, the route is not there. It must not wait for anything. */
  when?: (scope: Scope) => boolean
  /** On a site with languages, leaves the language out of its URL. */
  absolute?: boolean
  permissions?: {
    [Mode in 'api' | 'ajax']?: boolean | Target<(scope: Scope) => boolean | Promise<boolean>>
  }
}

/** The argument of a declared route's handler: `Input`, and the unnamed captures. */
export interface RouteInput<
  Rules = Empty,
  Params = Record<string, string>,
  Args = unknown[],
  Context = Empty,
> extends Input<Rules, Params, Context> {
  readonly args: Args
}

/** Keeps middleware or an error handler to some hosts, or to one scheme. */
export type MiddlewareOptions = Pick<RouteOptions, 'domain' | 'scheme'>

export interface ErrorOptions extends MiddlewareOptions {
  methods?: Methods
  /** Only these: statuses, codes, or classes of what was thrown. */
  errors?: readonly (number | string | (abstract new (...args: never) => object))[]
}

declare const declared: unique symbol
declare const bound: unique symbol

/** What the typed client learns of one declared route. The pattern is relative to its router. */
export interface Declared<Verbs = unknown, Pattern = string, Rules = unknown, Handler = unknown> {
  readonly [declared]: { methods: Verbs; pattern: Pattern; rules: Rules; handler: Handler }
}

/** What the typed client learns of one `bind`: its prefix, and what its function returned. */
export interface Bound<Prefix = string, Result = unknown> {
  readonly [bound]: { prefix: Prefix; result: Result }
}

// The result itself is not shown: taken out of here, its routes would lose their prefix.
type BindResult<Prefix, Result> =
  Result extends Promise<infer Settled> ? Promise<Bound<Prefix, Settled>> : Bound<Prefix, Result>

/** The function that declares routes on a router. Decorators and the convention are these too. */
export type Definition = (router: Router) => unknown

type Root = '/' extends RoutePath ? '/' & RoutePath : never

type PrefixOf<Text extends string> = Text extends `${infer Head}${'/(:root)' | '/(:base)'}`
  ? Head
  : Text extends `${infer Head}/`
    ? Head
    : Text

type Joined<Prefix extends string, Text extends string> = Text extends `/${string}`
  ? `${Prefix}${Text}`
  : `${Prefix}/${Text}`

type Above<File> = [File] extends [never] ? Empty : ParamsOf<File>

type InputAt<File, Added, Pattern extends string, Rules = Empty> = RouteInput<
  Rules,
  Above<File> & PatternParams<Pattern>,
  PatternArgs<Pattern>,
  ContextOf<File> & Added
>

/** Declares one route; its options, if any, stand between the pattern and the handler. */
interface Declare<Verbs, File, Added, Prefix extends string> {
  <
    const Text extends string,
    const Handler extends Target<(input: InputAt<File, Added, Joined<Prefix, Text>>) => unknown>,
  >(
    pattern: Text,
    handler: Handler,
  ): Declared<Verbs, Text, Empty, Handler>
  <
    const Text extends string,
    Rules extends RouteOptions,
    const Handler extends Target<
      (input: InputAt<File, Added, Joined<Prefix, Text>, Rules>) => ResultFor<Rules>
    >,
  >(
    pattern: Text,
    options: Rules,
    handler: Handler,
  ): Declared<Verbs, Text, Rules, Handler>
}

type ErrorTarget = Target<(error: HttpError, scope: Scope) => unknown>

/**
 * Declares a group's routes. Patterns are relative to the group's prefix.
 *
 * To type `context` and the prefix's `params`, annotate it with the nearest route file at or above
 * the prefix, and with what the group's middleware adds: `Router<'/companies/__', { user: User }>`.
 */
export interface Router<File extends RoutePath = Root, Added = Empty, Prefix extends string = ''> {
  get: Declare<'GET', File, Added, Prefix>
  head: Declare<'HEAD', File, Added, Prefix>
  post: Declare<'POST', File, Added, Prefix>
  put: Declare<'PUT', File, Added, Prefix>
  patch: Declare<'PATCH', File, Added, Prefix>
  delete: Declare<'DELETE', File, Added, Prefix>
  options: Declare<'OPTIONS', File, Added, Prefix>
  any: Declare<'ANY', File, Added, Prefix>

  /** Declares one route for several methods. */
  capture<
    const Verbs extends Methods,
    const Text extends string,
    const Handler extends Target<(input: InputAt<File, Added, Joined<Prefix, Text>>) => unknown>,
  >(methods: Verbs, pattern: Text, handler: Handler): Declared<Verbs, Text, Empty, Handler>
  capture<
    const Verbs extends Methods,
    const Text extends string,
    Rules extends RouteOptions,
    const Handler extends Target<
      (input: InputAt<File, Added, Joined<Prefix, Text>, Rules>) => ResultFor<Rules>
    >,
  >(
    methods: Verbs,
    pattern: Text,
    options: Rules,
    handler: Handler,
  ): Declared<Verbs, Text, Rules, Handler>

  /** Declares routes below a prefix, and can be awaited if `define` can. */
  bind<const Text extends string, Result>(
    prefix: Text,
    define: (router: Router<File, Added, PrefixOf<Joined<Prefix, Text>>>) => Result,
  ): BindResult<PrefixOf<Text>, Result>

  /**
   * Guards the group's routes that match. Return nothing or `true` to go on, an object to add it
   * to the context, or a `Response` or `false` to stop.
   */
  middleware<const Text extends string>(
    methods: Methods,
    pattern: Text,
    guard: Target<(input: InputAt<File, Partial<Added>, Joined<Prefix, Text>>) => unknown>,
  ): void
  middleware<const Text extends string>(
    methods: Methods,
    pattern: Text,
    options: MiddlewareOptions,
    guard: Target<(input: InputAt<File, Partial<Added>, Joined<Prefix, Text>>) => unknown>,
  ): void

  /** Runs after a matching route's handler. It may change `response`, or return another. */
  after<const Text extends string>(
    methods: Methods,
    pattern: Text,
    work: Target<
      (input: InputAt<File, Added, Joined<Prefix, Text>> & { response: Response }) => unknown
    >,
  ): void
  after<const Text extends string>(
    methods: Methods,
    pattern: Text,
    options: MiddlewareOptions,
    work: Target<
      (input: InputAt<File, Added, Joined<Prefix, Text>> & { response: Response }) => unknown
    >,
  ): void

  /** Runs Hono middleware for every route of this router, before its guards. */
  use(...middleware: MiddlewareHandler[]): void

  /** Answers errors and 404s anywhere below this router, or where a pattern matches. */
  onError(handler: ErrorTarget): void
  onError(pattern: string, handler: ErrorTarget): void
  onError(pattern: string, options: ErrorOptions, handler: ErrorTarget): void

  /** Defines `(:name)` and `{param:name}` for the patterns that follow in this group. */
  placeholder(
    name: string,
    expression: RegExp,
    options?: { convert?: (text: string) => unknown; spans?: boolean },
  ): void
}
