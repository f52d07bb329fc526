import type { MiddlewareHandler } from 'hono'
import type { Limits } from '../http/limits.ts'
import type { SchemaOutput, StandardSchema } from '../http/schema.ts'
import type { CacheRule } from './cache-rule.ts'
import type { Guard, GuardsIn, ValuesOf } from './guards/guard-types.ts'
import type { RouteDescription } from './route-description.ts'
import type { Empty, Scope } from './scope-types.ts'

/** What one method of a route accepts: the value of `static input.post`, or a declared route's options. */
export interface InputRules extends RouteDescription {
  body?: StandardSchema
  query?: StandardSchema
  params?: StandardSchema
  headers?: StandardSchema
  /** The schema of a successful answer's data. What it puts out is what is sent. */
  returns?: StandardSchema
  /** Hono middleware for this method alone. It runs after the folders' guards and before its own. */
  use?: readonly MiddlewareHandler[]
  /** Guards for this method alone. They run before the schemas. */
  guards?: readonly Guard[]
  /** Says that it needs no guard, for `requireGuards`. Any guard on its way still runs. */
  public?: boolean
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
  /** What the guards and `enter()` methods on the way returned. */
  readonly context: Inherited & ValuesOf<GuardsIn<Rules>>
}
