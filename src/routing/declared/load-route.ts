import type { AppState } from '../../app/app-state.ts'
import { type Handler, middlewareStep, type Step } from '../../app/chain.ts'
import { inputOf, middlewareOf } from '../../app/controller-class.ts'
import { levelSteps } from '../../app/controller-steps.ts'
import type { Exchange } from '../../app/exchange.ts'
import type { Level } from '../../app/level.ts'
import { isDataGranted } from '../../app/permissions.ts'
import type { ErrorHandler } from '../../app/recover.ts'
import { toResponse } from '../../app/reply.ts'
import { createRoute, type Route } from '../../app/route.ts'
import type { InputRules } from '../../app/types.ts'
import { andThen } from '../../http/awaitable.ts'
import { editable } from '../../http/headers.ts'
import { errorFileHandler, loadLevels } from '../files.ts'
import { groupErrorHandlers } from './error-handlers.ts'
import type { AnyTarget, Group, RouteDeclaration, Scoped } from './group.ts'
import { beforeStep, enterSteps } from './guard-steps.ts'
import type { RouteOptions } from './router-types.ts'
import { callScoped, covering, scopedStep } from './scoped.ts'
import { type Callable, loadTarget } from './targets.ts'

export interface DeclaredRoute extends Route {
  errorHandlers: ErrorHandler[]
}

/** Loads what a declared route needs, and composes it on the same chain that file routes use. */
export async function loadDeclaredRoute(
  declaration: RouteDeclaration,
  group: Group,
  app: AppState,
): Promise<DeclaredRoute> {
  const { methods, options } = declaration
  const [levels, target, before, after, own] = await Promise.all([
    loadLevels(group.place),
    loadTarget(declaration.target, group),
    loadScoped(covering(declaration, group.before), group),
    loadScoped(covering(declaration, group.after), group),
    Promise.all((options.middleware ?? []).map((guard) => loadTarget(guard as AnyTarget, group))),
  ])
  const { file, label, owner } = target
  const rules = await loadRules(options, target, group)
  const steps: Step[] = [
    ...levelSteps(levels),
    ...(await moduleSteps(owner?.module, group)),
    ...covering(declaration, group.use).map((scoped) =>
      scopedStep(scoped, group, middlewareStep(scoped.what, group.file)),
    ),
    ...before.map((scoped) =>
      beforeStep(scoped.what, target, (exchange) => callScoped(scoped, group, exchange)),
    ),
    ...controllerMiddleware(target, levels),
    ...enterSteps(target),
    ...own.map((guard) => beforeStep(guard, target, (exchange) => guard.call(exchange, exchange))),
    ...(rules.permissions ? [permissionStep] : []),
  ]
  const handler = withAfter(handlerOf(declaration, target), after, group)
  const endpoint = { file, label, steps, rules, handler }
  return {
    ...createRoute(app, new Map(methods.map((verb) => [verb, endpoint]))),
    absolute: options.absolute,
    errorHandlers: errorHandlersOf(target, group),
  }
}

function loadScoped(all: Scoped<AnyTarget>[], group: Group): Promise<Scoped<Callable>[]> {
  return Promise.all(
    all.map(async (scoped) => ({ ...scoped, what: await loadTarget(scoped.what, group) })),
  )
}

/** The route's options win over its controller's `static input`, but the middleware of both runs. */
async function loadRules(
  options: RouteOptions,
  { owner }: Callable,
  group: Group,
): Promise<InputRules> {
  const { permissions, ...ofRoute } = options
  const ofMethod = owner && inputOf(owner.Controller, owner.method)
  const rules: InputRules = { ...ofMethod, ...ofRoute }
  if (ofMethod?.use) rules.use = [...new Set([...(ofRoute.use ?? []), ...ofMethod.use])]
  if (permissions) rules.permissions = await loadPermissions(permissions, group)
  return rules
}

/** The controller's `static use`, without what the route files above have run already. */
function controllerMiddleware({ file, owner }: Callable, levels: Level[]): Step[] {
  const above = new Set(levels.flatMap(({ Controller }) => middlewareOf(Controller)))
  const own = [...new Set(middlewareOf(owner?.Controller ?? null))]
  return own
    .filter((middleware) => !above.has(middleware))
    .map((middleware) => middlewareStep(middleware, file))
}

function errorHandlersOf({ owner }: Callable, group: Group): ErrorHandler[] {
  const ofModule = owner?.module && group.registry.modules[owner.module]?.error
  return [
    ...(ofModule ? [errorFileHandler(ofModule)] : []),
    ...groupErrorHandlers(group),
    ...group.place.errorHandlers,
  ]
}

function handlerOf({ target }: RouteDeclaration, { call }: Callable): Handler {
  if (typeof target !== 'function')
    return (exchange) => toResponse(call(exchange, exchange), exchange)
  const run = target as (exchange: Exchange) => unknown
  return (exchange) => toResponse(run(exchange), exchange)
}

function withAfter(handler: Handler, after: Scoped<Callable>[], group: Group): Handler {
  return after.reduce<Handler>(
    (earlier, scoped) => (exchange) =>
      andThen(earlier(exchange), (response) => {
        const shown = editable(response)
        exchange.response = shown
        return andThen(callScoped(scoped, group, exchange), (result) =>
          result instanceof Response ? result : shown,
        )
      }),
    handler,
  )
}

async function moduleSteps(name: string | undefined, { registry }: Group): Promise<Step[]> {
  if (!name) return []
  const module = { name, services: (await registry.modules[name]?.services?.load())?.default }
  const enter = (exchange: Exchange): undefined => {
    exchange.module = module
  }
  return [{ label: `module ${name}`, guard: enter }]
}

const permissionStep: Step = {
  label: 'permissions',
  guard: (exchange) => andThen(isDataGranted(exchange), () => undefined),
}

async function loadPermissions(
  permissions: object,
  group: Group,
): Promise<InputRules['permissions']> {
  const loaded = Object.entries(permissions).map(async ([mode, check]) => {
    if (typeof check === 'boolean') return [mode, check]
    const { call } = await loadTarget(check, group)
    return [mode, (exchange: Exchange) => call(exchange, exchange)]
  })
  return Object.fromEntries(await Promise.all(loaded))
}
