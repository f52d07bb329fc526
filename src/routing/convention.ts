import type { Exchange } from '../core/contracts.ts'
import type { ControllerClass } from '../core/controller.ts'
import { methodOf } from '../core/controller-class.ts'
import { toResponse } from '../core/reply.ts'
import { exchangeOf } from '../core/scope.ts'
import type { AnyScope } from '../core/scope-types.ts'
import type { HttpError } from '../http/errors.ts'
import { decodePath } from '../http/path.ts'
import { foldSpelling, kebabCase } from '../match/spelling.ts'
import { andThen } from '../primitives/awaitable.ts'
import { actionsOf } from './declared/action-names.ts'
import { recordAction } from './declared/current-action.ts'
import type { GroupRouter } from './declared/router.ts'
import type { Definition } from './declared/router-types.ts'
import { callHook, loadController } from './declared/targets.ts'
import { errorFileHandler } from './files/place.ts'

export interface ConventionOptions {
  /** Names every controller's methods `getList`, `postList`, as `static restful = true` does for one. */
  alwaysRestful?: boolean
}

/**
 * Routes `/[module]/controller/action/vars…` to the classes named `…Controller`. Each is loaded
 * when a request first names it.
 *
 * @example
 * // routes/web.routes.ts
 * export default defineRoutes(convention())
 */
export function convention({ alwaysRestful = false }: ConventionOptions = {}): Definition {
  return (declared) => {
    const router = declared as unknown as GroupRouter
    const { controllers, modules } = router.group.registry
    const moduleNames = new Set(Object.keys(modules).map(kebabCase))
    for (const [key, source] of Object.entries(controllers)) {
      const [, folder, stem] = /^(?:([^:]+):)?([\p{L}\p{N}_-]+)Controller$/u.exec(key) ?? []
      const module = folder && kebabCase(folder)
      const controller = stem && kebabCase(stem)
      // A module's name hides whatever the app itself has under that name.
      if (!controller || (!module && moduleNames.has(controller))) continue
      const prefix = [...(module ? [module] : []), ...(controller === 'index' ? [] : [controller])]
      const hidden = prefix.length ? new Set<string>() : moduleNames
      router.defer(prefix.join('/'), source.file, async (below) => {
        const Controller = await loadController(source)
        declareActions(
          below,
          { key, module, controller, Controller, prefix, hidden },
          alwaysRestful,
        )
      })
    }
    for (const [name, { error }] of Object.entries(modules)) {
      if (!error) continue
      const handler = errorFileHandler(error)
      // A route of the module has this handler already.
      const onMiss = (thrown: HttpError, scope: AnyScope): unknown =>
        exchangeOf(scope).lookup.route ? undefined : handler(thrown, exchangeOf(scope))
      router.onError(`/${kebabCase(name)}/(:root)`, onMiss)
    }
  }
}

interface Subject {
  /** The controller's name in references. */
  key: string
  module: string | undefined
  controller: string
  Controller: ControllerClass
  /** The segments from the group's prefix to the controller. */
  prefix: string[]
  /** First segments that are not this controller's to take. */
  hidden: Set<string>
}

function declareActions(router: GroupRouter, subject: Subject, alwaysRestful: boolean): void {
  const { key, module, controller, Controller, prefix, hidden } = subject
  // Split before it is decoded, so that `%2F` stays in its segment.
  const segmentsOf = (scope: AnyScope): string[] =>
    exchangeOf(scope)
      .lookup.path.split('/')
      .slice(1 + router.group.depth + prefix.length)
      .map(decodePath)
  const guardOf = (named?: string): ((scope: AnyScope) => unknown) =>
    function before(scope) {
      const exchange = exchangeOf(scope)
      const [first = 'index', ...vars] = segmentsOf(scope)
      recordAction({ module, controller, action: named ?? first, vars }, exchange)
      return runHooks(Controller, exchange)
    }

  for (const { method, action, methods, when } of actionsOf(Controller, alwaysRestful)) {
    if (hidden.has(action)) continue
    const declare = (pattern: string, twin?: string[]): void =>
      router.capture(
        methods,
        pattern,
        { when, twin, middleware: [guardOf(action)] },
        `${key}::${method}`,
      )
    if (action === 'index') {
      declare('/index/{vars?:path}', prefix)
      declare('/', [...prefix, 'index'])
    } else declare(`/${action}/{vars?:path}`)
  }
  if (methodOf(Controller, 'catchAll')) {
    const when = (scope: AnyScope): boolean => {
      const [first = ''] = segmentsOf(scope)
      return !hidden.has(foldSpelling(first)) && !hidden.has(kebabCase(first))
    }
    router.any('/{vars?:path}', { when, middleware: [guardOf()] }, `${key}::catchAll`)
  }
}

/** Runs the controller's `before()` and, if that lets the request on, queues its `after()`. */
function runHooks(Controller: ControllerClass, exchange: Exchange): unknown {
  return andThen(callHook(Controller, 'before', exchange), (result) => {
    if (result === false) return false
    if ((result ?? true) !== true) return toResponse(result, exchange)
    if (methodOf(Controller, 'after')) {
      exchange.scope.afterResponse('after()', () => callHook(Controller, 'after', exchange))
    }
    return undefined
  })
}
