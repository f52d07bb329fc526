// What decorators record on a class, and the method calls that the record stands for.

import type { ControllerClass } from '../../core/controller.ts'
import type { AnyTarget } from './group.ts'
import type { AnyClass } from './reference-types.ts'
import type { GroupRouter } from './router.ts'
import type { Methods, RouteOptions } from './router-types.ts'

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
export type ErrorTarget = string | readonly [AnyClass, string]

/** What the decorators of one class have recorded. */
interface Marks {
  prefix: string
  /** From `@Group`, which makes every route of the class a command. */
  group?: string | undefined
  routes: { method: string; pattern: string; options: RouteDecoratorOptions }[]
  errors: { pattern: string; target: ErrorTarget }[]
}

const marksKey = 'dunder.routes'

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

export function joined(prefix: string, pattern: string): string {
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
