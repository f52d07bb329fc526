import type {
  AppState,
  ChainStep,
  Endpoint,
  ErrorHandler,
  Handler,
  Route,
} from '../../core/contracts.ts'
import {
  accessRules,
  guardsOf,
  inputMistakes,
  inputOf,
  middlewareOf,
  strayInputMistakes,
} from '../../core/controller-class.ts'
import { checkStep } from '../../core/guards/steps.ts'
import type { InputRules } from '../../core/input-types.ts'
import { middlewareStep } from '../../core/middleware.ts'
import { refuseMistakes } from '../../core/mistakes/refuse.ts'
import { ruleMistakes } from '../../core/mistakes/rules.ts'
import { isDataGranted } from '../../core/permissions.ts'
import { toResponse } from '../../core/reply.ts'
import { createRoute } from '../../core/route.ts'
import { exchangeOf } from '../../core/scope.ts'
import type { Scope } from '../../core/scope-types.ts'
import { currentModule } from '../../core/services/module.ts'
import { guardStep } from '../../core/steps.ts'
import { editableOrStandIn, isHandshake } from '../../http/headers.ts'
import { honoTemplate } from '../../match/hono-template.ts'
import { andThen } from '../../primitives/awaitable.ts'
import { type Level, levelSteps } from '../files/level.ts'
import { errorFileHandler } from '../files/place.ts'
import { groupErrorHandlers } from './error-handlers.ts'
import type { AnyTarget, Group, RouteDeclaration, Scoped } from './group.ts'
import { beforeStep, enterSteps } from './guard-steps.ts'
import { callScoped, covering, useSteps } from './scoped.ts'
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
  const { methods, options, pattern } = declaration
  const [levels, target, before, after, own] = await Promise.all([
    group.place.loadLevels(),
    loadTarget(declaration.target, group),
    loadScoped(covering(declaration, group.before), group),
    loadScoped(covering(declaration, group.after), group),
    Promise.all((options.middleware ?? []).map((guard) => loadTarget(guard as AnyTarget, group))),
  ])
  const { file, name, owner } = target
  const rules = await loadRules(declaration, target, group)
  const steps: ChainStep[] = [
    ...levelSteps(levels),
    ...(await moduleSteps(owner?.module, group)),
    ...useSteps(covering(declaration, group.use), group),
    ...before.map((scoped) =>
      beforeStep(scoped.what, target, (exchange) => callScoped(scoped, group, exchange)),
    ),
    ...controllerMiddleware(target, levels),
    ...(owner ? guardsOf(owner.Controller, file).map((guard) => checkStep(guard)) : []),
    ...enterSteps(target),
    ...own.map((guard) =>
      beforeStep(guard, target, (exchange) => guard.call(exchange, exchange.scope)),
    ),
    ...(rules.permissions ? [permissionStep] : []),
  ]
  const handler: Handler = (exchange) => target.call(exchange, exchange.scope)
  const around = (inner: Handler): Handler => withAfter(inner, after, group)
  const endpoint: Endpoint = { file, name, steps, rules, handler, around }
  const segments = [...group.place.segments, ...pattern.segments]
  const route = createRoute(app, {
    endpoints: new Map(methods.map((verb) => [verb, endpoint])),
    template: honoTemplate(segments, group.depth + pattern.required),
    absolute: options.absolute,
  })
  return { ...route, errorHandlers: errorHandlersOf(target, group) }
}

function loadScoped(all: Scoped<AnyTarget>[], group: Group): Promise<Scoped<Callable>[]> {
  return Promise.all(
    all.map(async (scoped) => ({ ...scoped, what: await loadTarget(scoped.what, group) })),
  )
}

const optionKeys = ['name', 'middleware', 'domain', 'scheme', 'when', 'absolute', 'twin']

/** The route's options win over its controller's `static input`, but the middleware and guards of both run. */
async function loadRules(
  { options, pattern }: RouteDeclaration,
  { owner, file }: Callable,
  group: Group,
): Promise<InputRules> {
  refuseMistakes([
    ...ruleMistakes(options, `${group.file}: the route ${pattern.text}`, optionKeys),
    ...(owner ? inputMistakes(owner.Controller, owner.method, file) : []),
    ...(owner && Object.hasOwn(owner.Controller, 'input')
      ? strayInputMistakes(owner.Controller, file)
      : []),
  ])
  const { permissions, ...ofRoute } = options
  const ofMethod = owner && inputOf(owner.Controller, owner.method)
  const rules: InputRules = ofMethod
    ? { ...ofMethod, ...ofRoute, ...accessRules([ofRoute, ofMethod]) }
    : ofRoute
  if (permissions) rules.permissions = await loadPermissions(permissions, group)
  return rules
}

/** The controller's `static use`, without what the route files above have run already. */
function controllerMiddleware({ file, owner }: Callable, levels: Level[]): ChainStep[] {
  const above = new Set(levels.flatMap(({ Controller }) => middlewareOf(Controller)))
  const own = [...new Set(owner ? middlewareOf(owner.Controller) : [])]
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

/** Runs the group's `after` middleware on the handler's response. */
function withAfter(handler: Handler, after: Scoped<Callable>[], group: Group): Handler {
  if (!after.length) return handler
  return async (exchange) => {
    exchange.outgoing.holdBack()
    let response = await toResponse(handler(exchange), exchange)
    for (const scoped of after) {
      const shown = editableOrStandIn(response)
      exchange.scope.response = shown
      const result = await callScoped(scoped, group, exchange)
      if (result instanceof Response && result !== shown) response = result
      else if (!isHandshake(response)) response = shown
    }
    return response
  }
}

async function moduleSteps(name: string | undefined, { registry }: Group): Promise<ChainStep[]> {
  if (!name) return []
  const module = { name, services: (await registry.modules[name]?.services?.load())?.default }
  return [guardStep(`module ${name}`, (exchange) => exchange.set(currentModule, module))]
}

const permissionStep: ChainStep = /* @__PURE__ */ guardStep(
  'permissions',
  (exchange) => andThen(isDataGranted(exchange), () => undefined),
  { isBuiltIn: true },
)

async function loadPermissions(
  permissions: object,
  group: Group,
): Promise<InputRules['permissions']> {
  const loaded = Object.entries(permissions).map(async ([mode, check]) => {
    if (typeof check === 'boolean') return [mode, check]
    const { call } = await loadTarget(check, group)
    return [mode, (scope: Scope) => call(exchangeOf(scope), scope)]
  })
  return Object.fromEntries(await Promise.all(loaded))
}
