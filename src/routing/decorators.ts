import type { ControllerClass } from '../app/controller.ts'
import type { AnyTarget } from './declared/group.ts'
import type { GroupRouter } from './declared/router.ts'
import type { Controllers, Definition, Methods, RouteOptions } from './declared/router-types.ts'
import { findController, loadController } from './declared/targets.ts'
import { withoutRoot } from './patterns/parse.ts'

export interface RouteDecoratorOptions
  extends Pick<RouteOptions, 'name' | 'domain' | 'scheme' | 'absolute'> {
  /** GET by default; for middleware and error handlers, ANY. */
  methods?: Methods
  /** Further patterns, with the same options. */
  aliases?: readonly string[]
  /**
   * Makes the method middleware instead of a route: `before` or `after` the routes that match, a
   * `guard` of a group's commands, or a `global` one of all commands.
   */
  middleware?: 'before' | 'after' | 'guard' | 'global'
  /** Makes the method a command of this group, which no URL reaches. */
  group?: string
  /** Makes the method the error handler for the paths that match, instead of a route. */
  error?: boolean
}

/** A method of this class by name, `'Controller::method'`, or a class with one of its methods. */
type ErrorTarget = string | readonly [new (...args: never) => object, string]

/** What the decorators of one class have recorded. */
export interface Marks {
  prefix: string
  /** From `@Group`, which makes every route of the class a command. */
  group?: string | undefined
  routes: { method: string; pattern: string; options: RouteDecoratorOptions }[]
  errors: { pattern: string; target: ErrorTarget }[]
}

const marksKey = 'dunder.routes'

/**
 * Routes a pattern to a method. It can be repeated. Schemas go in `static input`, by method name.
 *
 * @example
 * class Blog {
 *   \@Route('/posts/{id:int}', { methods: ['GET'], aliases: ['/p/{id:int}'] })
 *   show({ params }: RouteInput) { return { id: params.id } }
 * }
 */
export function Route(
  pattern = '/',
  options: RouteDecoratorOptions = {},
): (method: unknown, context: ClassMethodDecoratorContext) => void {
  return (_, context) => {
    const { routes } = ownMarks(context)
    const { kind, name } = context
    if (kind !== 'method' || context.static || context.private || typeof name !== 'string') {
      throw new TypeError(`@Route('${pattern}') must be on a public instance method`)
    }
    // A method's decorators are applied from the bottom up, and routes are tried from the top down.
    const first = routes.findIndex(({ method }) => method === name)
    routes.splice(first < 0 ? routes.length : first, 0, { method: name, pattern, options })
  }
}

/** Puts a prefix before every `@Route` of the class, and may name its error handler. */
export function Prefix(
  prefix: string,
  { onError }: { onError?: ErrorTarget } = {},
): (Class: unknown, context: ClassDecoratorContext) => void {
  return (_, context) => {
    const marks = ownMarks(context)
    marks.prefix = withoutRoot(prefix).replace(/\/$/, '')
    if (onError) marks.errors.unshift({ pattern: `${marks.prefix}/(:root)`, target: onError })
  }
}

/**
 * Names the error handler for a pattern below `/context`. The context `web` is the whole group.
 * It can be repeated.
 */
export function OnError(
  context: string,
  pattern: string,
  handler: ErrorTarget,
): (Class: unknown, context: ClassDecoratorContext) => void {
  const below = pattern === '/' ? '/(:root)' : pattern
  return (_, decorated) => {
    const full = joined(context === 'web' ? '' : joined('', context), below)
    ownMarks(decorated).errors.unshift({ pattern: full, target: handler })
  }
}

/**
 * Declares the routes of decorated classes: those given, by name or in hand, or else all of
 * `app/controllers/` and the modules'. `dunder export` writes the same without loading any.
 *
 * @example
 * // routes/web.routes.ts
 * export default defineRoutes(decorators())
 */
export function decorators(
  ...classes: (keyof Controllers | (new (...args: never) => object))[]
): Definition {
  return async (declared) => {
    const router = declared as unknown as GroupRouter
    const { registry } = router.group
    const wanted: unknown[] = classes.length ? classes : Object.keys(registry.controllers)
    const load = async (each: unknown): Promise<[ControllerClass, string?]> => {
      if (typeof each !== 'string') return [each as ControllerClass]
      const source = findController(each, registry)
      if (!source) throw new TypeError(`There is no ${each} in app/controllers/`)
      return [await loadController(source), each]
    }
    for (const [Controller, name] of await Promise.all(wanted.map(load)))
      declareMarks(router, Controller, name)
  }
}

export type MarkedRouter = Pick<GroupRouter, 'capture' | 'middleware' | 'after' | 'onError'>

/** Makes the method calls that a class's decorators stand for. */
export function declareMarks(
  router: MarkedRouter,
  Controller: ControllerClass,
  name?: string,
): void {
  const { prefix = '', group, routes = [], errors = [] } = marksOf(Controller) ?? {}
  const own = (method: string): AnyTarget => (name ? `${name}::${method}` : [Controller, method])
  for (const { method, pattern, options } of routes) {
    if (group !== undefined || isForCommands(options)) continue
    const {
      aliases = [],
      name: routeName,
      middleware,
      error,
      methods = middleware || error ? 'ANY' : 'GET',
      ...rest
    } = options
    for (const each of [pattern, ...aliases]) {
      const full = joined(prefix, each)
      const named = routeName !== undefined && each === pattern && { name: routeName }
      if (error) router.onError(full, { methods }, own(method))
      else if (middleware === 'before') router.middleware(methods, full, own(method))
      else if (middleware === 'after') router.after(methods, full, own(method))
      else if (middleware)
        throw new TypeError(
          `The middleware of ${method} is 'before' or 'after', not '${middleware}'`,
        )
      else router.capture(methods, full, { ...rest, ...named }, own(method))
    }
  }
  for (const { pattern, target } of errors) {
    const isOwn = typeof target === 'string' && !/::|@/.test(target)
    router.onError(pattern, isOwn ? own(target) : (target as AnyTarget))
  }
}

function isForCommands({ group, middleware }: RouteDecoratorOptions): boolean {
  return group !== undefined || middleware === 'guard' || middleware === 'global'
}

function joined(prefix: string, pattern: string): string {
  return `${prefix}/${pattern.replace(/^\//, '')}`
}

export function marksOf(Class: object): Marks | undefined {
  // Where the engine has no `Symbol.metadata`, compilers agree on this stand-in.
  const key = Symbol.metadata ?? Symbol.for('Symbol.metadata')
  return (Class as Record<symbol, Record<string, Marks> | undefined>)[key]?.[marksKey]
}

/** The class's own record, which starts as a copy of its base's. */
export function ownMarks(context: { metadata: DecoratorMetadata }): Marks {
  const metadata = context?.metadata
  if (!metadata)
    throw new TypeError('These are standard decorators: turn experimentalDecorators off')
  if (!Object.hasOwn(metadata, marksKey)) {
    const base = (metadata[marksKey] ?? {}) as Partial<Marks>
    const { prefix = '', group, routes = [], errors = [] } = base
    metadata[marksKey] = { prefix, group, routes: [...routes], errors: [...errors] }
  }
  return metadata[marksKey] as Marks
}
