import type { RoutePath } from '../../core/context-types.ts'
import type { Definition, Router } from './router-types.ts'

declare const result: unique symbol

/** The default export of a `*.routes.ts` file. */
export interface RouteGroup<Result = unknown> {
  readonly definitions: readonly Definition[]
  readonly [result]?: Result
}

/**
 * Declares the routes of a `*.routes.ts` file. It runs when a request first enters the file's prefix.
 *
 * @example
 * // routes/api.routes.ts
 * export default defineRoutes((router) => {
 *   router.get('/users/{id:int}', ({ params }) => ({ id: params.id }))
 * })
 */
export function defineRoutes<Result>(
  define: (router: Router) => Result,
  ...more: Definition[]
): RouteGroup<Result>
export function defineRoutes<File extends RoutePath, Added, Result>(
  define: (router: Router<File, Added>) => Result,
  ...more: Definition[]
): RouteGroup<Result>
export function defineRoutes(...definitions: Definition[]): RouteGroup {
  return { definitions }
}
