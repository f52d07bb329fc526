import type { Exchange } from '../../core/contracts.ts'
import { match } from '../../match/matcher.ts'
import type { TableNode } from '../../match/table.ts'
import { type Candidate, type Filter, valuesFor } from './candidate.ts'
import type { Group } from './group.ts'
import type { Slot } from './slot.ts'

/** What there is at a path that no route took. */
export interface Survey {
  /** The groups whose prefix the path is in, the longest first. */
  groups: Group[]
  allowed: Set<string>
  first?: { candidate: Candidate; among: Slot['candidates'] }
}

/** Walks every way that a path can take through the table. */
export function survey(table: TableNode<Slot>, exchange: Exchange, accepts?: Filter): Survey {
  const found: Survey = { groups: [], allowed: new Set() }
  const { lookup } = exchange
  const { trace } = lookup
  // A preflight is for the CORS middleware of the route that it asks about.
  const asked = exchange.raw.headers.get('Access-Control-Request-Method')
  lookup.trace = undefined
  match(table, lookup, ({ value: { loaded, candidates } }, isEnd) => {
    if (loaded?.isWhole) found.groups.push(loaded.group)
    for (const [verb, list] of (isEnd && candidates) || []) {
      const candidate = list.find(
        (each) => (!accepts || accepts(each)) && valuesFor(each, exchange),
      )
      if (!candidate) continue
      if (!found.first || (verb === asked && !found.allowed.has(verb)))
        found.first = { candidate, among: candidates }
      found.allowed.add(verb)
    }
    return false
  })
  lookup.trace = trace
  return found
}
