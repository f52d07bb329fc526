// What decorators record on a class, and the method calls that the record stands for.

import type { ControllerClass } from '../../core/controller.ts'
import type { InputRules } from '../../core/input-types.ts'
import { ruleKeys } from '../../core/mistakes/rules.ts'
import { joinPatterns } from '../../match/patterns/parse.ts'
import { type AnyTarget, decoratorRules, type RouteDeclaration } from './group.ts'
import type { AnyClass } from './reference-types.ts'
import type { GroupRouter } from './router.ts'
import type { Methods, RouteOptions } from './router-types.ts'

export interface RouteDecoratorOptions
  extends Pick<RouteOptions, 'name' | 'domain' | 'scheme' | 'absolute' | 'guards' | 'public'> {
  /** Only the second form of `Route` takes a schema, since it holds the method to it. */
  returns?: never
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

/** One use of `@Route`. */
export interface RouteMark {
  method: string
  pattern: string
  options: RouteDecoratorOptions
  /** The metadata of the class that has the decorator, which may be a base. */
  writtenIn: object
}

/** What the decorators of one class have recorded. */
interface Marks {
  prefix: string
  /** Whether the class has a `@Prefix` of its own. */
  hasPrefix?: boolean
  /** From `@Group`, which makes every route of the class a command. */
  group?: string | undefined
  routes: RouteMark[]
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
    const [rules, others] = splitRules(rest)
    const { absolute: _, ...conditions } = others
    for (const each of [pattern, ...aliases]) {
      const full = joined(prefix, each)
      const named = routeName !== undefined && each === pattern && { name: routeName }
      if (error) router.onError(full, { methods, ...conditions }, own(method))
      else if (middleware === 'before') router.middleware(methods, full, conditions, own(method))
      else if (middleware === 'after') router.after(methods, full, conditions, own(method))
      else if (middleware)
        throw new TypeError(
          `The middleware of ${method} is 'before' or 'after', not '${middleware}'`,
        )
      else
        router.capture(methods, full, { ...others, ...named, [decoratorRules]: rules }, own(method))
    }
  }
  for (const { pattern, target } of errors) {
    const isOwn = typeof target === 'string' && !/::|@/.test(target)
    router.onError(pattern, isOwn ? own(target) : (target as AnyTarget))
  }
}

/** Parts the options that `static input` could hold from the others. */
export function splitRules(options: object): [rules: InputRules, others: RouteOptions] {
  const isRule = ([key]: [string, unknown]): boolean => ruleKeys.some((rule) => rule === key)
  const entries = Object.entries(options)
  return [
    Object.fromEntries(entries.filter(isRule)),
    Object.fromEntries(entries.filter((entry) => !isRule(entry))),
  ]
}

/**
 * The rules that a method's decorators give to a route that names the method. They are read from the
 * class, so no export can lose a guard, however old it is. A route that is none of the decorators'
 * own gets the guards of them all, and the `public` of none.
 */
export function decoratedRules(
  Controller: ControllerClass,
  method: string,
  route: RouteDeclaration,
): InputRules[] {
  const given = route.options[decoratorRules]
  if (given) return [given as InputRules]
  const { prefix = '', routes = [] } = marksOf(Controller) ?? {}
  const all = routes.filter(
    (mark) => mark.method === method && !mark.options.middleware && !mark.options.error,
  )
  const rulesOf = ({ options }: RouteMark): InputRules => splitRules(options)[0]
  const same = all.find((mark) => declares(mark, prefix, route))
  return same ? [rulesOf(same)] : all.map(rulesOf).map(({ public: _, ...rules }) => rules)
}

function declares(
  { pattern, options }: RouteMark,
  prefix: string,
  route: RouteDeclaration,
): boolean {
  const { aliases = [], methods = 'GET', domain, scheme } = options
  const listed = `${methods}`.toUpperCase()
  return (
    [pattern, ...aliases].some(
      (each) => (joinPatterns('', joined(prefix, each)) || '/') === route.pattern.text,
    ) &&
    route.methods.every((verb) => listed.includes(verb) || listed.includes('ANY')) &&
    `${domain} ${scheme}` === `${route.options.domain} ${route.options.scheme}`
  )
}

export function isForCommands({ group, middleware }: RouteDecoratorOptions): boolean {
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
