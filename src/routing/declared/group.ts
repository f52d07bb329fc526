import type { MiddlewareHandler } from 'hono'
import type { Injector } from '../../core/contracts.ts'
import type { ControllerClass, ExceptionHandlerClass } from '../../core/controller.ts'
import type { LazyModule } from '../../core/manifest-node.ts'
import type { Verb } from '../../core/verbs.ts'
import type { Pattern } from '../../match/patterns/parse.ts'
import type { Placeholder } from '../../match/patterns/placeholders.ts'
import type { Values } from '../../match/patterns/read.ts'
import type { Place } from '../files/place.ts'
import type { ErrorOptions, RouteOptions } from './router-types.ts'

/** What the build found under `app/`. */
export interface Registry {
  /** By the name that a reference uses: `Contact`, `admin/Users`, `news:Archive`, `/middlewares/Key`. */
  controllers: Record<string, LazyModule<unknown>>
  modules: Record<
    string,
    { error?: LazyModule<ExceptionHandlerClass>; services?: LazyModule<Injector> }
  >
  /** The whole patterns of the routes that have a name, for links. */
  names?: Record<string, { pattern: string; absolute: boolean }>
}

export type AnyTarget = ((...args: never) => unknown) | string | readonly [ControllerClass, string]

export interface RouteDeclaration {
  methods: Verb[]
  pattern: Pattern
  options: DeclarationOptions
  target: AnyTarget
}

export interface DeclarationOptions extends RouteOptions {
  /** The segments of another path to the same handler. What guards that path by name guards this route. */
  twin?: string[] | undefined
}

/** Something that applies to the requests that match, whichever route answers them. */
export interface Scoped<What> {
  methods: readonly string[]
  pattern: Pattern
  /** The same in any letter case. It is only a second try, since it makes `[^a-z]` take less. */
  anyCase: Pattern | undefined
  /** What it gives where its pattern does not match, for a route that it covers all the same. */
  otherwise?: Values | undefined
  what: What
}

/** Routes that are declared only when a request enters their prefix. */
interface DeferredRoutes {
  prefix: Pattern
  label: string
  declare(): Promise<RouteList>
}

export interface RouteList {
  routes: RouteDeclaration[]
  deferred: DeferredRoutes[]
}

/** What one `*.routes.*` file has declared, in whichever way. */
export interface Group {
  file: string
  /** The group's prefix in the tree of route files. */
  place: Place
  /** How many segments the prefix has. */
  depth: number
  registry: Registry
  placeholders: Map<string, Placeholder>
  use: Scoped<MiddlewareHandler>[]
  before: Scoped<AnyTarget>[]
  after: Scoped<AnyTarget>[]
  onError: Scoped<{ target: AnyTarget; errors: ErrorOptions['errors'] }>[]
}
