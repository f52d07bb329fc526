import type { MiddlewareHandler } from 'hono'
import type { Limits } from '../http/limits.ts'
import type { SchemaOutput, StandardSchema } from '../http/schema.ts'
import type { CacheRule } from './cache-rule.ts'
import type { RouteDescription } from './route-description.ts'
import type { Empty, Scope } from './scope-types.ts'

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
