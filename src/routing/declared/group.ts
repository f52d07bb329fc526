import type { MiddlewareHandler } from 'hono'
import type { Injector } from '../../core/contracts.ts'
import type { ControllerClass, ExceptionHandlerClass } from '../../core/controller.ts'
import type { LazyModule } from '../../core/manifest-node.ts'
import type { Verb } from '../../core/verbs.ts'
import type { Pattern } from '../../match/patterns/parse.ts'
import type { Placeholder } from '../../match/patterns/placeholders.ts'
import type { Place } from '../files/place.ts'
import type { Condition } from './conditions.ts'
import type { HasActionPlace } from './current-action.ts'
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
  /** The whole prefixes at which `convention()` is declared. */
  conventions?: readonly string[]
}

export type AnyTarget = ((...args: never) => unknown) | string | readonly [ControllerClass, string]

export interface RouteDeclaration {
  methods: Verb[]
  pattern: Pattern
  options: DeclarationOptions
  target: AnyTarget
  applies: Condition | undefined
  /** The router that declared it, and those that one is bound in. */
  routers: readonly RouterState[]
}

/** Stands for one router: a group's own, or that of a `bind`. */
export interface RouterState {
  hasRoutes: boolean
}

/** Another path to the same handler. What guards that path guards this route. */
export const otherPath: unique symbol = Symbol()

/** Set on a route that a decorator declared: the rules that the decorator gave it. */
export const decoratorRules: unique symbol = Symbol()

export interface DeclarationOptions extends RouteOptions, HasActionPlace {
  [otherPath]?: Pattern | undefined
  [decoratorRules]?: RouteOptions
}

/** Something that applies to the requests that match, whichever route answers them. */
export interface Scoped<What> {
  methods: readonly string[]
  pattern: Pattern
  /** The same in any letter case. It is only a second try, since it makes `[^a-z]` take less. */
  anyCase: Pattern | undefined
  applies: Condition | undefined
  /** Another path to the route that it has been chosen for, which it is tried against too. */
  otherPath?: Pattern | undefined
  what: What
}

/** Routes that are declared only when a request enters their prefix. */
interface DeferredRoutes {
  prefix: Pattern
  /** How many of the prefix's segments come from a `bind`. The others are named after a class. */
  start: number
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
  hasConvention: boolean
  use: Scoped<{ middleware: MiddlewareHandler; router: RouterState }>[]
  before: Scoped<AnyTarget>[]
  after: Scoped<AnyTarget>[]
  onError: Scoped<{ target: AnyTarget; errors: ErrorOptions['errors'] }>[]
}
