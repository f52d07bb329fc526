import { compose, type Handler, type Step } from '../../app/chain.ts'
import type { Exchange } from '../../app/exchange.ts'
import { type Awaitable, isThenable } from '../../http/awaitable.ts'
import { namedCaptures } from '../files.ts'
import type { Pattern } from '../patterns/parse.ts'
import { mayOverlap, readSegments, type Values } from '../patterns/read.ts'
import type { Group, RouteDeclaration, Scoped } from './group.ts'
import type { Callable } from './targets.ts'

/** What a pattern takes from the request's path, if its methods and pattern both match. */
export function valuesOf(
  scoped: Scoped<unknown>,
  group: Group,
  exchange: Exchange,
): Values | undefined {
  if (!scoped.methods.includes(exchange.method)) return undefined
  const segments = exchange.path.split('/').slice(1 + group.depth)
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

/** A step that is passed over for the requests that do not match. */
export function scopedStep(scoped: Scoped<unknown>, group: Group, step: Step): Step {
  const wrap = (next: Handler): Handler => {
    const run = compose([step], next)
    return (exchange) => (valuesOf(scoped, group, exchange) ? run(exchange) : next(exchange))
  }
  return { label: step.label, preflight: step.preflight ?? false, wrap }
}

/** Calls middleware, if it matches, with its own pattern's `params` and `args` in place of the route's. */
export function callScoped(
  scoped: Scoped<Callable>,
  group: Group,
  exchange: Exchange,
): Awaitable<unknown> {
  const values = valuesOf(scoped, group, exchange)
  if (!values) return undefined
  const { params, args } = exchange
  const restore = (): void => {
    exchange.params = params
    exchange.args = args
  }
  showValues(values, group, exchange)
  let isPending = false
  try {
    const result = scoped.what.call(exchange, exchange)
    isPending = isThenable(result)
    return isPending ? Promise.resolve(result).finally(restore) : result
  } finally {
    if (!isPending) restore()
  }
}

/** Makes these the exchange's `params` and `args`, beside the parameters of the group's prefix. */
export function showValues({ params, args }: Values, { place }: Group, exchange: Exchange): void {
  const all = place.wildcards.length
    ? { ...namedCaptures(place, exchange.captures), ...params }
    : params
  exchange.params = all as Record<string, string>
  exchange.args = args
}
