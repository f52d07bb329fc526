import type { ControllerClass } from '../app/controller.ts'
import { methodOf } from '../app/controller-steps.ts'
import type { Exchange } from '../app/exchange.ts'
import { toResponse } from '../app/reply.ts'
import type { Verb } from '../app/route.ts'
import { type AnyScope, exchangeBehind } from '../app/scope.ts'
import type { Scope } from '../app/types.ts'
import { andThen } from '../http/awaitable.ts'
import { decodePath } from '../http/path.ts'
import type { GroupRouter } from './declared/router.ts'
import type { Definition, Methods, RouteInput } from './declared/router-types.ts'
import { callHook, loadController } from './declared/targets.ts'
import { errorFileHandler } from './files.ts'
import { foldSpelling, kebabCase } from './spelling.ts'

export interface ConventionOptions {
  /** Names every controller's methods `getList`, `postList`, as `static restful = true` does for one. */
  alwaysRestful?: boolean
}

/** Where the convention sent a request. Names are as the URL spells them. */
export interface CurrentAction {
  module: string | undefined
  controller: string
  action: string
  /** The segments after the action, decoded. */
  vars: string[]
  /** By position in `vars`; or by name, from the query or else from a `/name/value` pair of `vars`. */
  get(key: number | string): string | undefined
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
      const [, module, stem] = /^(?:([^:]+):)?([\p{L}\p{N}_-]+)Controller$/u.exec(key) ?? []
      const controller = stem && kebabCase(stem)
      // A module's name hides whatever the app itself has under that name.
      if (!controller || (!module && moduleNames.has(controller))) continue
      const prefix = [module && kebabCase(module), controller !== 'index' && controller]
      router.defer(prefix.filter(Boolean).join('/'), source.file, async (below) => {
        const Controller = await loadController(source)
        const hidden = module || controller !== 'index' ? new Set<string>() : moduleNames
        declareActions(below, { key, module, controller, Controller, alwaysRestful, hidden })
      })
    }
    for (const [name, { error }] of Object.entries(modules)) {
      if (!error) continue
      const handler = errorFileHandler(error)
      // A route of the module has this handler already.
      const onMiss: typeof handler = (thrown, exchange) =>
        exchange.route ? undefined : handler(thrown, exchange)
      router.onError(`/${kebabCase(name)}/(:root)`, onMiss)
    }
  }
}

/** The module, controller, action and vars of a request that the convention routed. */
export function currentAction(scope: AnyScope): CurrentAction {
  return exchangeBehind(scope).once(currentAction, () => {
    throw new TypeError('currentAction() works only on routes of the convention')
  })
}

interface Subject {
  key: string
  module: string | undefined
  controller: string
  Controller: ControllerClass
  alwaysRestful: boolean
  /** First segments that are not this controller's to take. */
  hidden: Set<string>
}

function declareActions(router: GroupRouter, subject: Subject): void {
  const { key, Controller, hidden } = subject
  const restful = subject.alwaysRestful || (Controller as { restful?: boolean }).restful === true
  const declare = (
    method: string,
    methods: Methods,
    pattern: string,
    action?: string,
    when?: (scope: Scope) => boolean,
  ): void =>
    router.capture(
      methods,
      pattern,
      { when, middleware: [around(subject, action)] },
      `${key}::${method}`,
    )

  for (const method of methodNames(Controller)) {
    const named = restful ? restfulAction(method) : plainAction(method)
    const action = named && kebabCase(named.action)
    if (!action || hidden.has(action)) continue
    declare(method, named.methods, `/${action}/{vars?:path}`, action, named.when)
    if (action === 'index') declare(method, named.methods, '/', action, named.when)
  }
  if (methodOf(Controller, 'catchAll')) {
    const isOwn = (scope: Scope): boolean => {
      const [first = ''] = segmentsOf(scope as Exchange)
      return !hidden.has(foldSpelling(first)) && !hidden.has(kebabCase(first))
    }
    declare('catchAll', 'ANY', '/{vars?:path}', undefined, hidden.size ? isOwn : undefined)
  }
}

interface Named {
  action: string
  methods: Methods
  when?: (scope: Scope) => boolean
}

function restfulAction(method: string): Named | undefined {
  const [, verb, action] =
    /^(get|head|post|put|patch|delete|options)(\p{Lu}[\p{L}\p{N}_]*)$/u.exec(method) ?? []
  return verb && action ? { action, methods: verb.toUpperCase() as Verb } : undefined
}

function plainAction(method: string): Named | undefined {
  const [, action, kind] = /^(\p{L}[\p{L}\p{N}_]*)(Action|Ajax)$/u.exec(method) ?? []
  if (!action) return undefined
  if (kind === 'Ajax') return { action, methods: 'POST', when: isAjax }
  return { action, methods: 'ANY', when: (scope) => !isAjax(scope) }
}

function isAjax({ request }: Scope): boolean {
  return (
    request.method === 'POST' &&
    request.header('X-Requested-With')?.toLowerCase() === 'xmlhttprequest'
  )
}

function methodNames(Controller: ControllerClass): Set<string> {
  const names = new Set<string>()
  for (
    let at = Controller.prototype;
    at && at !== Object.prototype;
    at = Object.getPrototypeOf(at)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
      if (typeof value === 'function') names.add(name)
    }
  }
  return names
}

/** What the final wildcard took, split before it is decoded so that `%2F` stays in its segment. */
function segmentsOf({ captures, path }: Exchange, hasTail = true): string[] {
  const tail = captures.at(-1)
  return hasTail && tail && path.endsWith(`/${tail}`) ? tail.split('/').map(decodePath) : []
}

/** The guard that records the current action and runs the controller's `before` and `after`. */
function around(
  { module, controller, Controller }: Subject,
  named: string | undefined,
): (input: RouteInput) => unknown {
  return function before(input) {
    const exchange = input as unknown as Exchange
    const vars = segmentsOf(exchange, exchange.params.vars !== undefined)
    const action = named ?? vars.shift() ?? 'index'
    const get: CurrentAction['get'] = (key) => {
      if (typeof key === 'number') return vars[key]
      const at = vars.indexOf(key)
      return exchange.request.query(key) ?? (at < 0 ? undefined : vars[at + 1])
    }
    exchange.once(
      currentAction,
      (): CurrentAction => ({ module: module && kebabCase(module), controller, action, vars, get }),
    )
    const answer = callHook(Controller, 'before', exchange)
    return andThen(answer, (result) => {
      if (result === false) return false
      if (result !== undefined && result !== null && result !== true)
        return toResponse(result, exchange)
      if (methodOf(Controller, 'after'))
        exchange.afterResponse('after()', () => callHook(Controller, 'after', exchange))
      return undefined
    })
  }
}
