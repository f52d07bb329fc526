import type { AppState } from '../../app/app-state.ts'
import { guardStep, type Handler, middlewareStep, type Step } from '../../app/chain.ts'
import { levelSteps, methodOf, middlewareOf, proceedAfter } from '../../app/controller-steps.ts'
import type { Exchange } from '../../app/exchange.ts'
import { isDataGranted } from '../../app/permissions.ts'
import type { ErrorHandler } from '../../app/recover.ts'
import { toResponse } from '../../app/reply.ts'
import { createRoute, type Route } from '../../app/route.ts'
import type { InputRules } from '../../app/types.ts'
import { type Awaitable, andThen, isThenable } from '../../http/awaitable.ts'
import { ForbiddenError } from '../../http/errors.ts'
import { editable } from '../../http/headers.ts'
import { errorFileHandler, loadLevels } from '../files.ts'
import { mayOverlap } from '../patterns/read.ts'
import { groupErrorHandlers } from './error-handlers.ts'
import type { AnyTarget, Group, RouteDeclaration, Scoped } from './group.ts'
import { callScoped, scopedStep } from './scoped.ts'
import { type Callable, callHook, loadTarget } from './targets.ts'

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
  const load = (target: unknown): Promise<Callable> => loadTarget(target as AnyTarget, group)
  const mayApply = (scoped: Scoped<unknown>): boolean =>
    mayOverlap(scoped.pattern, declaration.pattern) &&
    scoped.methods.some((method) =>
      methods.some((own) => own === method || (own === 'GET' && method === 'HEAD')),
    )
  const loadScoped = (all: Scoped<AnyTarget>[]): Promise<Scoped<Callable>[]> =>
    Promise.all(
      all.filter(mayApply).map(async (scoped) => ({ ...scoped, what: await load(scoped.what) })),
    )

  const [levels, target, before, after, own] = await Promise.all([
    loadLevels(group.place),
    load(declaration.target),
    loadScoped(group.before),
    loadScoped(group.after),
    Promise.all((options.middleware ?? []).map(load)),
  ])
  const { file, label, owner } = target
  const rules = { ...owner?.Controller.input?.[owner.method], ...options } as InputRules
  if (options.permissions) rules.permissions = await loadPermissions(options.permissions, load)

  const aboveMiddleware = levels.flatMap(({ Controller }) => middlewareOf(Controller))
  const ownMiddleware = new Set(middlewareOf(owner?.Controller ?? null))
  for (const middleware of aboveMiddleware) ownMiddleware.delete(middleware)
  const steps: Step[] = [
    ...levelSteps(levels),
    ...(await moduleSteps(owner?.module, group)),
    ...group.use
      .filter(mayApply)
      .map((scoped) => scopedStep(scoped, group, middlewareStep(scoped.what, group.file))),
    ...before.map((scoped) =>
      beforeStep(scoped.what, target, (exchange) => callScoped(scoped, group, exchange)),
    ),
    ...[...ownMiddleware].map((middleware) => middlewareStep(middleware, file)),
    ...enterSteps(target),
    ...own.map((guard) => beforeStep(guard, target, (exchange) => guard.call(exchange, exchange))),
    ...(rules.permissions ? [permissionStep] : []),
  ]
  const endpoint = {
    file,
    label,
    steps,
    rules,
    handler: withAfter(handlerOf(declaration, target), after, group),
  }
  const moduleError = owner?.module && group.registry.modules[owner.module]?.error
  return {
    ...createRoute(app, new Map(methods.map((verb) => [verb, endpoint]))),
    absolute: options.absolute,
    errorHandlers: [
      ...(moduleError ? [errorFileHandler(moduleError)] : []),
      ...groupErrorHandlers(group),
      ...group.place.errorHandlers,
    ],
  }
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

/** A guard as `enter()` is one, which may also say `true` or `false`. */
function beforeStep(guard: Callable, target: Callable, run: (exchange: Exchange) => unknown): Step {
  const link: Step['link'] = (next) => {
    const proceed = proceedAfter(guard.label, next)
    const judge = (result: unknown, exchange: Exchange): Awaitable<Response> => {
      if (isThenable(result)) return Promise.resolve(result).then((value) => judge(value, exchange))
      if (result === false) return refuse([guard, target], exchange)
      return proceed(result === true ? undefined : result, exchange)
    }
    return (exchange) => judge(run(exchange), exchange)
  }
  return { label: guard.label, link }
}

async function refuse(parties: Callable[], exchange: Exchange): Promise<Response> {
  const hook = 'onMiddlewareFailure'
  const owner = parties.find(({ owner }) => owner && methodOf(owner.Controller, hook))?.owner
  const answer = owner && (await callHook(owner.Controller, hook, exchange))
  if (answer === undefined) throw new ForbiddenError()
  return toResponse(answer, exchange, 403)
}

/** A controller's `enter()` guards it however it is reached. */
function enterSteps({ file, owner }: Callable): Step[] {
  if (!owner) return []
  const label = `${file} enter()`
  const link: Step['link'] = (next) => {
    const proceed = proceedAfter(label, next)
    return (exchange) => proceed(callHook(owner.Controller, 'enter', exchange), exchange)
  }
  return [{ label: methodOf(owner.Controller, 'enter') && label, link }]
}

async function moduleSteps(name: string | undefined, { registry }: Group): Promise<Step[]> {
  if (!name) return []
  const module = { name, services: (await registry.modules[name]?.services?.load())?.default }
  const enter = (exchange: Exchange): undefined => {
    exchange.module = module
  }
  return [guardStep(`module ${name}`, enter)]
}

const permissionStep = /* @__PURE__ */ guardStep('permissions', (exchange) =>
  andThen(isDataGranted(exchange), () => undefined),
)

async function loadPermissions(
  permissions: object,
  load: (target: unknown) => Promise<Callable>,
): Promise<InputRules['permissions']> {
  const loaded = Object.entries(permissions).map(async ([mode, check]) => {
    if (typeof check === 'boolean') return [mode, check]
    const { call } = await load(check)
    return [mode, (exchange: Exchange) => call(exchange, exchange)]
  })
  return Object.fromEntries(await Promise.all(loaded))
}
