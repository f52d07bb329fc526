import type { ControllerClass } from '../core/controller.ts'
import { accessRules } from '../core/controller-class.ts'
import { checkedGuards } from '../core/guards/definition.ts'
import { refuseMistakes } from '../core/mistakes/refuse.ts'
import { ruleKeys, ruleMistakes } from '../core/mistakes/rules.ts'
import type { ResultFor } from '../core/returns-types.ts'
import type { StandardSchema } from '../http/schema.ts'
import { withoutRoot } from '../match/patterns/parse.ts'
import {
  declareMarks,
  type ErrorTarget,
  isForCommands,
  joined,
  ownMarks,
  type RouteDecoratorOptions,
  splitRules,
} from './declared/marks.ts'
import type { AnyClass } from './declared/reference-types.ts'
import type { GroupRouter } from './declared/router.ts'
import type { Controllers, Definition } from './declared/router-types.ts'
import { findController, loadController } from './declared/targets.ts'
import { checkOptions } from './options.ts'

/**
 * Routes a pattern to a method. It can be repeated. Input schemas go in `static input`, by method name.
 *
 * @example
 * class Blog {
 *   \@Route('/posts/{id:int}', { methods: ['GET'], aliases: ['/p/{id:int}'] })
 *   show({ params }: RouteInput) { return { id: params.id } }
 * }
 */
export function Route(
  pattern?: string,
  options?: RouteDecoratorOptions,
): (method: unknown, context: ClassMethodDecoratorContext) => void
/** With `returns`, the method's result must fit the schema. */
export function Route<Schema extends StandardSchema>(
  pattern: string,
  options: Omit<RouteDecoratorOptions, 'returns'> & { returns: Schema },
): (
  method: (input: never) => ResultFor<{ returns: Schema }>,
  context: ClassMethodDecoratorContext,
) => void
export function Route(
  pattern = '/',
  options: Omit<RouteDecoratorOptions, 'returns'> = {},
): (method: never, context: ClassMethodDecoratorContext) => void {
  return (_, context) => {
    const { routes } = ownMarks(context)
    const { kind, name } = context
    if (kind !== 'method' || context.static || context.private || typeof name !== 'string') {
      throw new TypeError(`@Route('${pattern}') must be on a public instance method`)
    }
    checkRouteOptions(`@Route('${pattern}') on ${name}()`, options)
    // A subclass that routes a method again keeps the guards that its base gave the method.
    const writtenIn = context.metadata
    const inherited = routes
      .filter((mark) => mark.method === name && mark.writtenIn !== writtenIn && mark.options.guards)
      .map((mark) => mark.options)
    const keeps = inherited.length && !options.middleware && !options.error
    const all = keeps
      ? { ...options, guards: accessRules([...inherited, options]).guards }
      : options
    // A method's decorators are applied from the bottom up, and routes are tried from the top down.
    const first = routes.findIndex(({ method }) => method === name)
    routes.splice(first < 0 ? routes.length : first, 0, {
      method: name,
      pattern,
      options: all,
      writtenIn,
    })
  }
}

const routeKeys = ['methods', 'aliases', 'name', 'domain', 'scheme', 'when', 'absolute']
const kindKeys = ['middleware', 'error', 'group']

function checkRouteOptions(what: string, options: RouteDecoratorOptions): void {
  const own = [...routeKeys, ...kindKeys]
  checkOptions(what, options, [...own, ...ruleKeys])
  refuseMistakes(ruleMistakes(options, what, own))
  if ('guards' in options) checkedGuards(options.guards, `${what}: guards`)
  const { middleware, error, aliases = [] } = options
  if (!Array.isArray(aliases)) throw new TypeError(`${what} must list its aliases.`)
  if (middleware && typeof middleware !== 'string')
    throw new TypeError(`${what} takes 'before' or 'after' for middleware. List guards in guards.`)
  if (middleware && error)
    throw new TypeError(`${what} has both middleware and error. Give each a @Route of its own.`)
  const [rule] = Object.keys(splitRules(options)[0])
  if (rule && (middleware || error) && !isForCommands(options))
    throw new TypeError(
      `${what} declares no route, so "${rule}" would be ignored. Put it on the routes.`,
    )
}

function checkOnClass(what: string, { kind }: DecoratorContext): void {
  if (kind !== 'class') throw new TypeError(`${what} must be on a class`)
}

/** Puts a prefix before every `@Route` of the class, and may name its error handler. */
export function Prefix(
  prefix: string,
  options: { onError?: ErrorTarget } = {},
): (Class: unknown, context: ClassDecoratorContext) => void {
  return (_, context) => {
    const marks = ownMarks(context)
    const what = `@Prefix('${prefix}')`
    checkOnClass(what, context)
    checkOptions(what, options, ['onError'])
    if (marks.hasPrefix) throw new TypeError(`${what} is the class's second. It can have one.`)
    const { onError } = options
    marks.hasPrefix = true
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
export function decorators(...classes: (keyof Controllers | AnyClass)[]): Definition {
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
