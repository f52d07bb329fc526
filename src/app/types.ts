import type { Context, MiddlewareHandler } from 'hono'
import type { Limits } from '../http/limits.ts'
import type { HttpRequest } from '../http/request.ts'
import type { SchemaOutput, StandardSchema } from '../http/schema.ts'
import type { CacheRule } from './cache-rule.ts'
import type { RouteDescription } from './route-description.ts'
import type { Token } from './services/token.ts'

/**
 * The app's bindings and variables, as `env` shows them. Add yours by augmenting it.
 *
 * @example
 * declare module 'dunder' {
 *   interface Env { JWT_SECRET: string }
 * }
 */
// biome-ignore lint/suspicious/noEmptyInterface: the app augments it
export interface Env {}

/** Every route file by its path literal. `routes.gen.ts` fills it in. */
// biome-ignore lint/suspicious/noEmptyInterface: routes.gen.ts augments it
export interface Routes {}

export type RoutePath = keyof Routes & string

/** No members. It stands in for a type argument that you have nothing to give for. */
export type Empty = Record<never, never>

type Entry<Path, Key extends string> = Path extends keyof Routes
  ? Routes[Path][Key & keyof Routes[Path]]
  : never

/** What the `enter()` of a route's ancestors returned. */
export type InheritedOf<Path> = [Path] extends [never] ? Empty : Entry<Path, 'inherited'>

/** What the `enter()` of a route and of its ancestors returned. The nearest wins a shared key. */
export type ContextOf<Path> = [Path] extends [never]
  ? Empty
  : Merge<InheritedOf<Path>, Entered<Entry<Path, 'controller'>>>

export type ParamsOf<Path> = [Path] extends [never] ? Record<string, string> : Entry<Path, 'params'>

// Only `enter` is looked at: comparing the whole class would ask for the context being worked out.
type Entered<Controller> = 'enter' extends keyof Controller
  ? Controller['enter'] extends (...args: never) => infer Result
    ? Added<Exclude<Awaited<Result>, Reply>>
    : Empty
  : Empty

/** What ends a request when a guard returns it. */
type Reply = Response | string | { readonly isEscaped: true } | Responder

type Added<Result> = [Extract<Result, object>] extends [never]
  ? Empty
  : [Result] extends [object]
    ? Result
    : Partial<Extract<Result, object>>

type Merge<Above, Own> = Own extends unknown
  ? Above extends unknown
    ? { readonly [Key in keyof Above as Exclude<Key, keyof Own>]: Above[Key] } & {
        readonly [Key in keyof Own]: Own[Key] | Surviving<Above, Own, Key>
      }
    : never
  : never

/** An ancestor's value, where a nearer `enter()` only sometimes replaces it. */
type Surviving<Above, Own, Key extends keyof Own> =
  Empty extends Pick<Own, Key> ? Above[Key & keyof Above] : never

/** A return value that writes its own response, as a view does. */
export interface Responder {
  '~respond'(scope: Scope, status?: number): Response | Promise<Response>
}

/** What every handler, guard and controller can reach of the request in hand. */
export interface Scope<Params = Record<string, string>> {
  readonly request: HttpRequest
  /** What the named wildcards took, percent-decoded once. */
  readonly params: Params
  readonly env: Env
  /** The Hono context. Headers and cookies set on it are added to whatever is returned. */
  readonly hono: Context
  /** The service bound to a token or class. */
  inject<Service>(token: Token<Service>): Service
  /** Runs `work` once a request, and gives its result to every caller of the same name. */
  once<Result>(name: string, work: () => Result): Result
  /** Runs `work` on the finished response, which it may change or replace. A name is used once: the last wins. */
  beforeResponse(name: string, work: (response: Response) => unknown): void
  /** Runs `work` once the response is on its way. A failure is logged and harms nothing. */
  afterResponse(name: string, work: () => unknown): void
}

/** What one method of a route accepts: the value of `static input.post`, or a declared route's options. */
export interface InputRules extends RouteDescription {
  body?: StandardSchema
  query?: StandardSchema
  params?: StandardSchema
  headers?: StandardSchema
  /** Hono middleware for this method alone. It runs after every guard and before the schemas. */
  use?: readonly MiddlewareHandler[]
  /** Whether `?api=1` and `?ajax=1` get a view's data in place of its page. */
  permissions?: {
    [Mode in 'api' | 'ajax']?: boolean | ((scope: Scope) => boolean | Promise<boolean>)
  }
  /** Puts the page in the app's page cache. */
  cache?: CacheRule
  /** In place of the app's. */
  limits?: Partial<Limits>
}

type Checked<Rules, Part extends string, Otherwise = undefined> =
  Rules extends Record<Part, infer Schema> ? SchemaOutput<Schema> : Otherwise

/**
 * The one argument of every handler, typed from the route's schemas.
 *
 * @example
 * post({ body }: Input<typeof Invoices.input.post>) { return save(body) }
 */
export interface Input<Rules = Empty, Params = Record<string, string>, Inherited = Empty>
  extends Scope<Checked<Rules, 'params', Params>> {
  readonly body: Checked<Rules, 'body'>
  readonly query: Checked<Rules, 'query'>
  readonly headers: Checked<Rules, 'headers'>
  /** What the route files on the way returned from `enter()`. */
  readonly context: Inherited
}
