import type { Exchange } from '../../core/contracts.ts'
import { readSegments } from '../../match/patterns/read.ts'
import { actionPlaceOf } from '../declared/current-action.ts'
import { fillPattern, parseForLinks } from './write-path.ts'

/**
 * The path at which the convention starts: the one that routed the request, or else the longest of
 * the app's `conventions` that the request is below, or else the first of them.
 */
export function conventionPrefix(exchange: Exchange, conventions: readonly string[]): string {
  const segments = exchange.lookup.path.split('/').slice(1)
  const pathOf = (length: number): string => ['', ...segments.slice(0, length)].join('/')
  const { position } = actionPlaceOf(exchange) ?? {}
  if (position) return pathOf(position.depth + position.start)

  const lengths = conventions
    .map(parseForLinks)
    .filter((prefix) => readSegments(prefix, segments.slice(0, prefix.segments.length)))
    .map((prefix) => prefix.segments.length)
  if (lengths.length) return pathOf(Math.max(...lengths))
  return fillPattern(conventions[0] ?? '', exchange.scope.params)
}
