import type { Exchange } from '../../core/contracts.ts'
import { match } from '../../match/matcher.ts'
import type { TableNode } from '../../match/table.ts'
import { type Candidate, valuesFor } from './candidate.ts'
import type { Group } from './group.ts'
import type { Slot } from './slot.ts'

/** What there is at a path that no route took. */
interface Survey {
  /** The groups whose prefix the path is in, the longest first. */
  groups: Group[]
  allowed: Set<string>
  first?: { candidate: Candidate; among: Slot['candidates'] }
}

/** Walks every way that a path can take through the table. */
export function survey(table: TableNode<Slot>, exchange: Exchange): Survey {
  const found: Survey = { groups: [], allowed: new Set() }
  const { lookup } = exchange
  const { trace } = lookup
  lookup.trace = undefined
  match(table, lookup, ({ value: { loaded, candidates } }, isEnd) => {
    if (loaded?.isWhole) found.groups.push(loaded.group)
    for (const [verb, list] of (isEnd && candidates) || []) {
      const candidate = list.find((each) => valuesFor(each, exchange))
      if (!candidate) continue
      found.allowed.add(verb)
      found.first ??= { candidate, among: candidates }
    }
    return false
  })
  lookup.trace = trace
  return found
}
