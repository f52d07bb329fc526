import type {
  AppState,
  ChainStep,
  Endpoint,
  ErrorHandler,
  Handler,
  Route,
} from '../../core/contracts.ts'
import { guardsOf, middlewareOf } from '../../core/controller-class.ts'
import { checkStep } from '../../core/guards/steps.ts'
import { middlewareStep } from '../../core/middleware.ts'
import { isDataGranted } from '../../core/permissions.ts'
import { toResponse } from '../../core/reply.ts'
import { createRoute } from '../../core/route.ts'
import { guardStep } from '../../core/steps.ts'
import { editableOrStandIn, isHandshake } from '../../http/headers.ts'
import { honoTemplate } from '../../match/hono-template.ts'
import { andThen } from '../../primitives/awaitable.ts'
import { type Level, levelSteps } from '../files/level.ts'
import type { Place } from '../files/place.ts'
import { hookSteps, placeOfReference } from './action-hooks.ts'
import { actionPlace } from './current-action.ts'
import { groupErrorHandlers } from './error-handlers.ts'
import { fileGuardSteps, filesOnTheWay } from './file-guards.ts'
import type { AnyTarget, Group, RouteDeclaration, Scoped } from './group.ts'
import { beforeStep, enterSteps } from './guard-steps.ts'
import { moduleErrorHandler, moduleSteps } from './modules.ts'
import { loadRules } from './route-rules.ts'
import { callScoped, covering, useSteps } from './scoped.ts'
import { refuseBlindMiddleware } from './site-mistakes.ts'
import { type Callable, loadTarget } from './targets.ts'

export interface DeclaredRoute extends Route {
  errorHandlers: ErrorHandler[]
}

/** Loads what a declared route needs, and composes it on the same chain that file routes use. */
export async function loadDeclaredRoute(
  declaration: RouteDeclaration,
  group: Group,
  app: AppState,
  files: Place[] = filesOnTheWay(declaration.pattern, group, app),
): Promise<DeclaredRoute> {
  refuseBlindMiddleware(declaration, group, app)
  const { methods, options, pattern } = declaration
  const [levels, target, before, after, own] = await Promise.all([
    group.place.loadLevels(),
    loadTarget(declaration.target, group),
    loadScoped(covering(declaration, group.before), group),
    loadScoped(covering(declaration, group.after), group),
    Promise.all((options.middleware ?? []).map((guard) => loadTarget(guard as AnyTarget, group))),
  ])
  const { file, name, owner } = target
  const action = options[actionPlace] ?? placeOfReference(target, group)
  const rules = { ...(await loadRules(declaration, target, group)), [actionPlace]: action }
  const listsHook = own.some(
    (guard) => guard.owner?.Controller === owner?.Controller && guard.name === 'before',
  )
  const steps: ChainStep[] = [
    ...levelSteps(levels),
    ...(await fileGuardSteps(files, levels)),
    ...(await moduleSteps(owner?.module, group.registry)),
    ...useSteps(declaration, group),
    ...before.map((scoped) =>
      beforeStep(scoped.what, target, (exchange) => callScoped(scoped, group, exchange)),
    ),
    ...controllerMiddleware(target, levels),
    ...(owner ? guardsOf(owner.Controller, file).map((guard) => checkStep(guard)) : []),
    ...enterSteps(target),
    ...(action && !listsHook ? hookSteps(target) : []),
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

/** The controller's `static use`, without what the route files above have run already. */
function controllerMiddleware({ file, owner }: Callable, levels: Level[]): ChainStep[] {
  const above = new Set(levels.flatMap(({ Controller }) => middlewareOf(Controller)))
  const own = [...new Set(owner ? middlewareOf(owner.Controller) : [])]
  return own
    .filter((middleware) => !above.has(middleware))
    .map((middleware) => middlewareStep(middleware, file))
}

function errorHandlersOf({ owner }: Callable, group: Group): ErrorHandler[] {
  const ofModule = owner?.module && moduleErrorHandler(owner.module, group.registry)
  return [
    ...(ofModule ? [ofModule] : []),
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

const permissionStep: ChainStep = /* @__PURE__ */ guardStep(
  'permissions',
  (exchange) => andThen(isDataGranted(exchange), () => undefined),
  { isBuiltIn: true },
)
