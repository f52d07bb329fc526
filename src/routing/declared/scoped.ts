import type { ChainStep, Exchange, Folder } from '../../core/contracts.ts'
import { middlewareStep } from '../../core/middleware.ts'
import { createStep } from '../../core/steps.ts'
import type { Pattern } from '../../match/patterns/parse.ts'
import { mayOverlap, readSegments, type Values } from '../../match/patterns/read.ts'
import { digitSpellings, kebabCase } from '../../match/spelling.ts'
import { type Awaitable, andThen, isThenable } from '../../primitives/awaitable.ts'
import { actionPlace } from './current-action.ts'
import { type Group, otherPath, type RouteDeclaration, type Scoped } from './group.ts'
import type { Callable } from './targets.ts'

/** What a pattern takes from the request's path, if its methods, conditions and pattern all match. */
export function valuesOf(
  scoped: Scoped<unknown>,
  group: Group,
  exchange: Exchange,
): Values | undefined {
  if (!scoped.methods.includes(exchange.method)) return undefined
  if (scoped.applies && !scoped.applies(exchange)) return undefined
  const segments = exchange.lookup.path.split('/').slice(1 + group.depth)
  const values = readInAnyCase(scoped, segments)
  if (values || !scoped.otherPath) return values
  // The two paths differ only in how they end.
  const other = scoped.otherPath.segments.map((name, at) => segments[at] ?? `${name}`)
  return readInAnyCase(scoped, other)
}

function readInAnyCase(
  { pattern, anyCase }: Scoped<unknown>,
  segments: string[],
): Values | undefined {
  return readSegments(pattern, segments) ?? (anyCase && readSegments(anyCase, segments))
}

/** Those that some request to a route could match, so that the others cost it nothing. */
export function covering<What>(route: RouteDeclaration, all: Scoped<What>[]): Scoped<What>[] {
  const { methods, pattern, options } = route
  const taken = new Set<string>(methods.includes('GET') ? [...methods, 'HEAD'] : methods)
  return all
    .filter((scoped) => scoped.methods.some((method) => taken.has(method)))
    .map((scoped) => (options[actionPlace] ? fittedToAction(scoped, route) : scoped))
    .filter((scoped) => mayOverlap(scoped.pattern, pattern))
}

/** Makes a pattern cover an action of the convention by whichever of its URLs the pattern names. */
function fittedToAction<What>(scoped: Scoped<What>, route: RouteDeclaration): Scoped<What> {
  const { pattern, anyCase } = scoped
  const other = route.options[otherPath]
  // `/users/{action}` does not mean `/users/index` in particular, so it does not cover `/users`.
  const added = route.pattern.segments.length
  const isByChance =
    other && other.segments.length > added && typeof pattern.segments[added] === 'object'
  return {
    ...scoped,
    pattern: spelledLike(pattern, route.pattern),
    anyCase: anyCase && spelledLike(anyCase, route.pattern),
    otherPath: isByChance ? undefined : other,
  }
}

/** A pattern with `step2` for `step-2`, where the model has that. */
function spelledLike(pattern: Pattern, model: Pattern): Pattern {
  const segments = pattern.segments.map((segment, at) => {
    const name = model.segments[at]
    const areNames = typeof segment === 'string' && typeof name === 'string'
    return areNames && digitSpellings(name).includes(kebabCase(segment)) ? name : segment
  })
  return { ...pattern, segments }
}

/**
 * The steps of the Hono middleware of a route's routers. A router that has no routes can only mean
 * its middleware for the paths below its prefix.
 */
export function useSteps(route: RouteDeclaration, group: Group): ChainStep[] {
  return group.use.flatMap((scoped) => {
    const { middleware, router } = scoped.what
    if (route.routers.includes(router)) return middlewareStep(middleware, group.file)
    if (router.hasRoutes) return []
    return covering(route, [scoped]).map((each) => stepBelowPrefix(each, group))
  })
}

function stepBelowPrefix(scoped: Group['use'][number], group: Group): ChainStep {
  const step = middlewareStep(scoped.what.middleware, group.file)
  return createStep({ ...step, appliesTo: (exchange) => !!valuesOf(scoped, group, exchange) })
}

/** The header middleware of the groups that a path is in also covers its 404. */
export function withGroupHeaders(folder: Folder | undefined, groups: Group[]): Folder | undefined {
  if (!groups.some(({ use }) => use.length)) return folder
  const own = groups
    .toReversed()
    .flatMap((group) => group.use.map((scoped) => stepBelowPrefix(scoped, group)))
    .filter(({ covers }) => covers === 'everything')
  return { headerSteps: () => andThen(folder?.headerSteps() ?? [], (above) => [...above, ...own]) }
}

/** Calls middleware, if it matches, with its own pattern's `params` and `args` in place of the route's. */
export function callScoped(
  scoped: Scoped<Callable>,
  group: Group,
  exchange: Exchange,
): Awaitable<unknown> {
  const values = valuesOf(scoped, group, exchange)
  if (!values) return undefined
  const { scope } = exchange
  const { params, args } = scope
  const restore = (): void => {
    scope.params = params
    scope.args = args
  }
  showValues(values, group, exchange)
  let isPending = false
  try {
    const result = scoped.what.call(exchange, scope)
    isPending = isThenable(result)
    return isPending ? Promise.resolve(result).finally(restore) : result
  } finally {
    if (!isPending) restore()
  }
}

/** Makes these the exchange's `params` and `args`, beside the parameters of the group's prefix. */
export function showValues({ params, args }: Values, { place }: Group, exchange: Exchange): void {
  const all = place.wildcards.length
    ? { ...place.paramsOf(exchange.lookup.captures), ...params }
    : params
  exchange.scope.params = all as Record<string, string>
  exchange.scope.args = args
}
