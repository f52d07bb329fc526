import { decodePath } from '../http/path.ts'
import { foldSpelling, kebabCase } from './spelling.ts'
import type { TableNode } from './table.ts'

/** A search in progress. The matcher writes what it learns here. */
export interface Search {
  /** A tidy path. After a match, its named segments are in their canonical spelling. */
  path: string
  /** What the wildcards on the way took, still percent-encoded. */
  captures: string[]
  /** Receives an account of each step, when one is wanted. */
  trace: string[] | undefined
}

/**
 * Called for each node on the way, with whether the path ends there. True accepts the node; at
 * the end of the path, false makes the matcher back up and try the next way.
 */
export type Visitor<Value, S> = (node: TableNode<Value>, isEnd: boolean, search: S) => boolean

/**
 * Finds the first node that takes the path from `at` on. Names are tried before wildcards, and a
 * node is visited at most once, so no path costs more than the size of the table.
 */
export function match<Value, S extends Search>(
  node: TableNode<Value>,
  search: S,
  visit: Visitor<Value, S>,
  at = 0,
): TableNode<Value> | undefined {
  const { path, trace, captures } = search
  const isEnd = at === path.length
  if (visit(node, isEnd, search)) return node
  node.expand?.()

  const inPlace = spelledAt(node.few, path, at + 1)
  const segment = inPlace?.spelling ?? segmentAt(path, at + 1)
  const end = at + 1 + segment.length
  const exact = inPlace ?? (isEnd ? undefined : node.spelled?.get(segment))
  const named = exact ?? (node.named && !isEnd && findNamed(node.named, segment))
  if (named) {
    trace?.push(`${segment} is ${named.pattern}`)
    const found = match(named, search, visit, end)
    if (found) {
      if (!exact) {
        search.path = search.path.slice(0, at + 1) + named.spelling + search.path.slice(end)
      }
      return found
    }
  }

  const { wildcards = none, fallbacks = none } = node
  for (let index = 0; !isEnd && index < wildcards.length; index++) {
    const wildcard = wildcards[index] as TableNode<Value>
    const taken = wildcard.takesRest ? path.slice(at + 1) : segment
    trace?.push(`${taken} is taken by ${wildcard.pattern}`)
    captures.push(taken)
    const found = match(wildcard, search, visit, at + 1 + taken.length)
    if (found) return found
    captures.pop()
  }

  for (const table of fallbacks) {
    const found = match(table, search, visit, at)
    if (found) return found
  }

  trace?.push(`${node.pattern || '/'} has no route ${isEnd ? 'of its own' : `for ${segment}`}`)
  return undefined
}

const none: never[] = []
const hasOtherSpellings = /[^a-z\d.-]|--/

/** Finds a child without cutting its segment out of the path, which is most of a search's cost. */
function spelledAt<Node extends { spelling: string }>(
  children: readonly Node[],
  path: string,
  start: number,
): Node | undefined {
  for (const child of children) {
    const end = start + child.spelling.length
    if ((end === path.length || path[end] === '/') && path.startsWith(child.spelling, start))
      return child
  }
  return undefined
}

function segmentAt(path: string, start: number): string {
  const slash = path.indexOf('/', start)
  return path.slice(start, slash < 0 ? path.length : slash)
}

/** The child that a segment is another spelling of. */
export function findNamed<Node>(named: Map<string, Node>, segment: string): Node | undefined {
  if (!hasOtherSpellings.test(segment)) return named.get(segment)
  const name = decodePath(segment)
  return named.get(name) ?? named.get(foldSpelling(name)) ?? named.get(kebabCase(name))
}
