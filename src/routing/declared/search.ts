import type { Exchange } from '../../core/contracts.ts'
import { findAgain } from '../../core/route.ts'
import { match } from '../../match/matcher.ts'
import type { TableNode } from '../../match/table.ts'
import { type Awaitable, andThen } from '../../primitives/awaitable.ts'
import type { SitePath } from '../site-url.ts'
import { type Candidate, type Filter, valuesFor } from './candidate.ts'
import { isAbsolute, languageInPattern, nameCount } from './languages.ts'
import { showValues } from './scoped.ts'
import type { Slot } from './slot.ts'

type Table = TableNode<Slot>
type Found = Awaitable<Candidate | undefined>

/** Finds the route that takes a request, loading groups on the way, and shows the request its values. */
export function search(table: Table, exchange: Exchange, accepts?: Filter): Found {
  const { lookup } = exchange
  const { path } = lookup
  const traced = lookup.trace?.length
  let chosen: Candidate | undefined
  const slot = match(table, lookup, ({ value }, isEnd) => {
    if (value.load) return true
    if (isEnd) chosen = choose(value, exchange, accepts)
    return chosen !== undefined
  })?.value
  if (!slot?.load) return chosen
  return slot.load().then(() => {
    startOver(exchange, path, traced)
    return search(table, exchange, accepts)
  })
}

function choose({ candidates }: Slot, exchange: Exchange, accepts?: Filter): Candidate | undefined {
  for (const candidate of candidates?.get(exchange.method) ?? []) {
    const values = (!accepts || accepts(candidate)) && valuesFor(candidate, exchange)
    if (!values) continue
    showValues(values, candidate.group, exchange)
    return candidate
  }
  return undefined
}

/**
 * The search on a site with languages. An absolute route that spells the URL's language comes first.
 * A route that would redirect the URL gives way to one that takes it as it is, and has as many names.
 */
export function searchByLanguage(table: Table, exchange: Exchange, site: SitePath): Found {
  const { path, trace } = exchange.lookup
  const { withLanguage } = site
  const traced = trace?.length
  const searchAt = (at: string, accepts?: Filter): Found => {
    startOver(exchange, at, traced)
    return search(table, exchange, accepts)
  }
  const preferExact = (first: Candidate | undefined): Found => {
    if (!first || isAbsolute(first) === !withLanguage || site.isExempt(path)) return first
    const isRival: Filter = (other) =>
      isAbsolute(other) === !withLanguage && nameCount(other) >= nameCount(first)
    return andThen(searchAt(path, isRival), (rival) => rival ?? searchAt(path))
  }
  return andThen(
    withLanguage ? searchAt(withLanguage, spellingLanguage(site)) : undefined,
    (found) => found ?? andThen(searchAt(path), preferExact),
  )
}

export function spellingLanguage({ languages }: SitePath): Filter {
  return (candidate) => languageInPattern(candidate, languages) !== undefined
}

function startOver(exchange: Exchange, path: string, traced: number | undefined): void {
  findAgain(() => undefined, exchange, path, traced)
}
