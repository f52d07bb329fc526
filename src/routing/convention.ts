import type { ControllerClass } from '../core/controller.ts'
import { methodOf } from '../core/controller-class.ts'
import { exchangeOf } from '../core/scope.ts'
import type { AnyScope } from '../core/scope-types.ts'
import type { HttpError } from '../http/errors.ts'
import { foldSpelling, kebabCase } from '../match/spelling.ts'
import { actionsOf, controllerNamed } from './declared/action-names.ts'
import { type ActionPlace, actionPlace, segmentsFromAction } from './declared/current-action.ts'
import { otherPath } from './declared/group.ts'
import { moduleErrorHandler } from './declared/modules.ts'
import type { GroupRouter } from './declared/router.ts'
import type { Definition } from './declared/router-types.ts'
import { loadController } from './declared/targets.ts'
import { checkOptions } from './options.ts'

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
export function convention(options: ConventionOptions = {}): Definition {
  checkOptions('convention()', options, ['alwaysRestful'])
  const { alwaysRestful = false } = options
  if (typeof alwaysRestful !== 'boolean' || 'restful' in options)
    throw new TypeError('convention() takes alwaysRestful, which is true or false')
  return (declared) => {
    const router = declared as unknown as GroupRouter
    const { group, depth: start } = router
    const { controllers, modules } = group.registry
    const moduleNames = new Set(Object.keys(modules).map(kebabCase))
    group.hasConvention = true
    for (const [key, source] of Object.entries(controllers)) {
      const { module, controller } = controllerNamed(key) ?? {}
      // A module's name hides whatever the app itself has under that name.
      if (!controller || (!module && moduleNames.has(controller))) continue
      const prefix = [...(module ? [module] : []), ...(controller === 'index' ? [] : [controller])]
      const hidden = prefix.length ? new Set<string>() : moduleNames
      const position = { depth: group.depth, start, end: start + prefix.length }
      router.defer(prefix.join('/'), source.file, async (below) => {
        const Controller = await loadController(source)
        const place = { module, controller, action: undefined, position }
        declareActions(below, { key, Controller, place, hidden }, alwaysRestful)
      })
    }
    for (const name of Object.keys(modules)) {
      const handler = moduleErrorHandler(name, group.registry)
      if (!handler) continue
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
  Controller: ControllerClass
  place: Required<ActionPlace>
  /** First segments that are not this controller's to take. */
  hidden: Set<string>
}

function declareActions(router: GroupRouter, subject: Subject, alwaysRestful: boolean): void {
  const { key, Controller, place, hidden } = subject
  for (const { method, action, methods, when } of actionsOf(Controller, alwaysRestful)) {
    if (hidden.has(action)) continue
    const declare = (pattern: string, other?: string): void => {
      const options = {
        when,
        [actionPlace]: { ...place, action },
        [otherPath]: other ? router.parse(other) : undefined,
      }
      router.capture(methods, pattern, options, `${key}::${method}`)
    }
    if (action === 'index') {
      declare('/index/{vars?:path}', '/')
      declare('/', '/index')
    } else declare(`/${action}/{vars?:path}`)
  }
  if (methodOf(Controller, 'catchAll')) {
    const when = (scope: AnyScope): boolean => {
      const [first = ''] = segmentsFromAction(place.position, exchangeOf(scope))
      return !hidden.has(foldSpelling(first)) && !hidden.has(kebabCase(first))
    }
    router.capture('ANY', '/{vars?:path}', { when, [actionPlace]: place }, `${key}::catchAll`)
  }
}
