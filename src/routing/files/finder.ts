import type { AppState, Finder, Lookup, Route } from '../../core/contracts.ts'
import { findAgain } from '../../core/route.ts'
import { decodePath } from '../../http/path.ts'
import { match } from '../../match/matcher.ts'
import type { TableNode } from '../../match/table.ts'
import type { Place } from './place.ts'

/** Finds file routes, loading the controllers on a route's way when it is first asked for. */
export function fileFinder(root: TableNode<Place>, app: AppState): Finder {
  /** The loaded routes that have no wildcard, by their canonical path. One look-up finds these. */
  const fixed = new Map<string, Place>()

  const find: Finder = (exchange) => {
    const { lookup } = exchange
    const known = lookup.trace ? undefined : fixed.get(lookup.path)
    if (!known) return search(exchange)
    lookup.folder = known
    lookup.errorHandlers = known.errorHandlers
    return known.route as Route
  }

  const search: Finder = (exchange) => {
    const { lookup } = exchange
    const { path } = lookup
    const traced = lookup.trace?.length
    lookup.folder = root.value
    lookup.errorHandlers = root.value.errorHandlers
    if (path.includes('%')) checkEncoding(root, lookup)
    const place = match(root, lookup, visit)?.value
    if (!place) return undefined
    lookup.errorHandlers = place.errorHandlers
    if (place.route && !place.wildcards.length) fixed.set(lookup.path, place)
    if (place.route) return place.route
    // Each request waits on its own load: on Workers, another request's promise may never resume.
    return place.loadRoute(app).then((route) => {
      place.route ??= route
      // A file with no handlers only guards what is below it, so the search starts over.
      return findAgain(find, exchange, path, traced)
    })
  }
  return find
}

function visit({ value }: TableNode<Place>, isEnd: boolean, lookup: Lookup): boolean {
  // A miss belongs to the deepest folder, and the deepest error file, that the path got to.
  if (value.depth > (lookup.folder as Place).depth) lookup.folder = value
  if (value.errorHandlers.length > lookup.errorHandlers.length)
    lookup.errorHandlers = value.errorHandlers
  return isEnd && value.route !== null
}

/** Bad percent-encoding is a 400 wherever it stands, also past the point where a match fails. */
function checkEncoding(root: TableNode<Place>, lookup: Lookup): void {
  try {
    decodePath(lookup.path)
  } catch (error) {
    // The segments before the first escape say whose header middleware covers the refusal.
    const path = lookup.path.slice(0, lookup.path.lastIndexOf('/', lookup.path.indexOf('%')))
    const search = { ...lookup, path, captures: [], trace: undefined }
    match(root, search, visit)
    lookup.folder = search.folder
    throw error
  }
}
