import type { ControllerClass } from '../core/controller.ts'
import { withoutRoot } from '../match/patterns/parse.ts'
import {
  declareMarks,
  type ErrorTarget,
  joined,
  ownMarks,
  type RouteDecoratorOptions,
} from './declared/marks.ts'
import type { AnyClass } from './declared/reference-types.ts'
import type { GroupRouter } from './declared/router.ts'
import type { Controllers, Definition } from './declared/router-types.ts'
import { findController, loadController } from './declared/targets.ts'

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
