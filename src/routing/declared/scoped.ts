import type { MiddlewareHandler } from 'hono'
import type { ChainStep, Exchange, Folder } from '../../core/contracts.ts'
import { middlewareStep } from '../../core/middleware.ts'
import { createStep } from '../../core/steps.ts'
import type { Pattern } from '../../match/patterns/parse.ts'
import { mayOverlap, readSegments, type Values } from '../../match/patterns/read.ts'
import { type Awaitable, andThen, isThenable } from '../../primitives/awaitable.ts'
import type { Group, RouteDeclaration, Scoped } from './group.ts'
import type { Callable } from './targets.ts'

/** What a pattern takes from the request's path, if its methods and pattern both match. */
export function valuesOf(
  scoped: Scoped<unknown>,
  group: Group,
  exchange: Exchange,
): Values | undefined {
  if (!scoped.methods.includes(exchange.method)) return undefined
  const segments = exchange.lookup.path.split('/').slice(1 + group.depth)
  return (
    readSegments(scoped.pattern, segments) ??
    (scoped.anyCase && readSegments(scoped.anyCase, segments)) ??
    scoped.otherwise
  )
}

/** Those that some request to a route could match, so that the others cost it nothing. */
export function covering<What>(
  { methods, pattern, options }: RouteDeclaration,
  all: Scoped<What>[],
): Scoped<What>[] {
  const taken = new Set<string>(methods.includes('GET') ? [...methods, 'HEAD'] : methods)
  return all
    .filter((scoped) => scoped.methods.some((method) => taken.has(method)))
    .map((scoped) => ({
      ...scoped,
      otherwise: options.twin && readByName(scoped.pattern, options.twin),
    }))
    .filter((scoped) => scoped.otherwise || mayOverlap(scoped.pattern, pattern))
}

/** A wildcard that would take the last segment does not mean that path in particular. */
function readByName(pattern: Pattern, segments: string[]): Values | undefined {
  const isWildcard = typeof pattern.segments[segments.length - 1] === 'object'
  return isWildcard ? undefined : readSegments(pattern, segments)
}

/** The steps of a group's Hono middleware. Each is passed over for the requests that do not match. */
export function useSteps(all: Scoped<MiddlewareHandler>[], group: Group): ChainStep[] {
  return all.map((scoped) => {
    const step = middlewareStep(scoped.what, group.file)
    return createStep({ ...step, appliesTo: (exchange) => !!valuesOf(scoped, group, exchange) })
  })
}

/** The header middleware of the groups that a path is in also covers its 404. */
export function withGroupHeaders(folder: Folder | undefined, groups: Group[]): Folder | undefined {
  if (!groups.some(({ use }) => use.length)) return folder
  const own = groups
    .toReversed()
    .flatMap((group) => useSteps(group.use, group))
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
