// Reads an app's `Api` into one table of endpoints for each method.

import type { Verb } from '../../core/verbs.ts'
import type { DeclaredTable } from './declared.ts'
import type { Answering, Get, MethodEndpoint } from './handlers.ts'

/** The `Api` that `routes.gen.ts` exports. Its shape is private to one version of Dunder. */
export interface ApiShape {
  files: object
  groups: { prefix: string; routes: unknown }
}

export type Method = Lowercase<Verb>

// Only the names of methods are looked at, so no handler's result is inferred until it is called.
type FileTable<Files, Wanted> = {
  [Path in keyof Files as [Answering<Wanted> & keyof Get<Files[Path], 'controller'>] extends [never]
    ? never
    : Path]: MethodEndpoint<
    Get<Files[Path], 'class'>,
    Wanted extends keyof Get<Files[Path], 'controller'> ? Wanted : 'get'
  >
}

interface Tables<Api extends ApiShape, Wanted extends Method> {
  files: FileTable<Api['files'], Wanted>
  declared: DeclaredTable<Api['groups'], Wanted>
}

/**
 * The paths that answer a method.
 *
 * @example
 * const home: PathOf<Api, 'get'> = '/companies'
 */
export type PathOf<Api extends ApiShape, Wanted extends Method> = Wanted extends unknown
  ? (keyof Tables<Api, Wanted>['files'] | keyof Tables<Api, Wanted>['declared']) & string
  : never

/** Route files are tried before groups, so they win a path that both have. */
export type EndpointOf<
  Api extends ApiShape,
  Wanted extends Method,
  Path,
> = Path extends keyof Tables<Api, Wanted>['files']
  ? Tables<Api, Wanted>['files'][Path]
  : Get<Tables<Api, Wanted>['declared'], Path, never>
