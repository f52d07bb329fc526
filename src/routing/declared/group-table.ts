import type { Exchange } from '../../app/exchange.ts'
import { verbs } from '../../app/route.ts'
import type { Place } from '../files.ts'
import type { LazyModule, ManifestNode } from '../manifest.ts'
import type { Pattern } from '../patterns/parse.ts'
import { builtInPlaceholders } from '../patterns/placeholders.ts'
import { foldSpelling } from '../spelling.ts'
import { TableNode } from '../table.ts'
import type { Group, Registry, RouteDeclaration, RouteList } from './group.ts'
import type { DeclaredRoute } from './load-route.ts'
import { GroupRouter, type RouteGroup } from './router.ts'
import type { RouteOptions } from './router-types.ts'

/** The tree of route files, cut down to the places that lead to a group. */
export interface PrefixNode extends ManifestNode {
  groups?: LazyModule<RouteGroup>[]
  children?: PrefixNode[]
}

/** A declared route, as the table holds it. */
export interface Candidate {
  declaration: RouteDeclaration
  group: Group
  /** Its place in the order of declaration. */
  order: number
  applies: ((exchange: Exchange) => boolean) | undefined
  route: DeclaredRoute | undefined
}

/** What a node of the declared routes' table holds. */
export interface Slot {
  /** The routes whose path can end here, by method, in the order they are tried. */
  candidates?: Map<string, Candidate[]>
  /** Fills in the node, for one that stands for routes not yet declared. */
  load?: (() => Promise<void>) | undefined
  /** At the root of a loaded table: what was declared there. */
  loaded?: { group: Group; list: Candidate[]; isWhole: boolean }
}

type Node = TableNode<Slot>

/** The table of every group's prefix. Each group hangs from its prefix as a table still to be loaded. */
export function prefixTable(file: TableNode<Place>, registry: Registry, depth = 0): Node {
  const node: Node = new TableNode(file.pattern, {})
  const place = file.value
  file.expand?.()
  for (const [name, child] of file.named ?? [])
    node.addNamed(name, prefixTable(child, registry, depth + 1))
  for (const child of file.wildcards ?? [])
    node.addWildcard(prefixTable(child, registry, depth + 1))
  node.fallbacks = (place.source as PrefixNode).groups?.map(({ file: name, load }) =>
    unloadedTable(name, file.pattern, 0, true, async () => {
      const group: Group = {
        ...{ file: name, place, depth, registry, placeholders: builtInPlaceholders() },
        ...{ use: [], before: [], after: [], onError: [] },
      }
      const definitions = (await load()).default?.definitions
      if (!definitions) throw new TypeError('it must default-export defineRoutes(…)')
      return [group, await GroupRouter.run(group, definitions)]
    }),
  )
  return node
}

/** A table that stands `skipped` segments into its group's patterns. */
function unloadedTable(
  label: string,
  prefix: string,
  skipped: number,
  isWhole: boolean,
  declare: () => Promise<[Group, RouteList]>,
): Node {
  const root: Node = new TableNode(label, {})
  // Each request loads for itself, as on Workers it cannot wait on another's promise. The first done wins.
  root.value.load = async () => {
    const [group, list] = await declare().catch((cause: Error) => {
      throw new Error(`${label}: ${cause.message}`, { cause })
    })
    if (!root.value.load) return
    root.value.load = undefined
    root.value.loaded = { group, list: fill(root, prefix, skipped, group, list), isWhole }
  }
  return root
}

/**
 * Adds routes to a table. Its shape knows only names and wildcards, so a name beats a wildcard at
 * each segment. What a wildcard must match is checked at the end, in the order of declaration.
 */
function fill(
  root: Node,
  prefix: string,
  skipped: number,
  group: Group,
  list: RouteList,
): Candidate[] {
  const ends = new Map<Node, { exact: Candidate[]; shortened: Candidate[] }>([
    [root, { exact: [], shortened: [] }],
  ])
  const childOf = (parent: Node, segment: Pattern['segments'][number]): Node => {
    const isName = typeof segment === 'string'
    const existing = isName
      ? parent.named?.get(segment)
      : parent.wildcards?.find(({ takesRest }) => takesRest === segment.takesRest)
    if (existing) return existing
    const above = parent === root ? prefix : parent.pattern
    const child: Node = new TableNode(
      `${above}/${isName ? segment : segment.takesRest ? '**' : '*'}`,
      {},
    )
    ends.set(child, { exact: [], shortened: [] })
    if (isName) parent.addNamed(segment, child)
    else {
      child.takesRest = segment.takesRest
      parent.addWildcard(child)
      parent.wildcards?.sort((a, b) => Number(a.takesRest) - Number(b.takesRest))
    }
    return child
  }

  const candidates = list.routes.map((declaration, order): Candidate => {
    const candidate = {
      declaration,
      group,
      order,
      applies: conditionOf(declaration.options),
      route: undefined,
    }
    const { segments, required } = declaration.pattern
    let node = root
    for (let index = skipped; index < segments.length; index++) {
      if (index >= required) ends.get(node)?.shortened.push(candidate)
      node = childOf(node, segments[index] as Pattern['segments'][number])
    }
    ends.get(node)?.exact.push(candidate)
    return candidate
  })

  for (const { prefix: own, label, declare } of list.deferred) {
    const node = own.segments.slice(skipped).reduce(childOf, root)
    const above = node === root ? prefix : node.pattern
    node.fallbacks ??= []
    node.fallbacks.push(
      unloadedTable(label, above, own.segments.length, false, async () => [group, await declare()]),
    )
  }

  // A route that takes the rest of the path competes with those that take it by single wildcards.
  const settle = (node: Node, rivals: Candidate[]): void => {
    const { exact = [], shortened = [] } = ends.get(node) ?? {}
    const own = [...exact, ...shortened]
    const earlier = (rival: Candidate): boolean => own.some(({ order }) => rival.order < order)
    const byOrder = (all: Candidate[]): Candidate[] => all.toSorted((a, b) => a.order - b.order)
    if (own.length) {
      const tried = rivals.length ? byOrder([...own, ...rivals.filter(earlier)]) : own
      node.value.candidates = byMethod(tried)
    }
    for (const [name, child] of [...(node.named ?? [])]) {
      settle(child, [])
      if (!node.named?.has(foldSpelling(name))) node.named?.set(foldSpelling(name), child)
    }
    const rest = node.wildcards?.find(({ takesRest }) => takesRest)
    for (const child of node.wildcards ?? []) {
      settle(
        child,
        child === rest ? rivals : [...rivals, ...((rest && ends.get(rest)?.exact) ?? [])],
      )
    }
  }
  settle(root, [])
  return candidates
}

function byMethod(candidates: Candidate[]): Map<string, Candidate[]> {
  const taking = (verb: string): Candidate[] =>
    candidates.filter(({ declaration }) => declaration.methods.some((method) => method === verb))
  const table = new Map<string, Candidate[]>(verbs.map((verb) => [verb, taking(verb)]))
  // A route for HEAD alone is meant to stand in for GET's. Otherwise HEAD goes where GET does.
  const headOnly = taking('HEAD').filter(({ declaration }) => !declaration.methods.includes('GET'))
  return table.set('HEAD', [...headOnly, ...taking('GET')])
}

function conditionOf({ domain, scheme, when }: RouteOptions): Candidate['applies'] {
  if (!domain && !scheme) return when && ((exchange) => when(exchange) === true)
  const domains = domain && [domain].flat()
  return (exchange) => {
    const { hostname, protocol } = exchange.request.url
    const isHost = (name: string | RegExp): boolean =>
      typeof name === 'string' ? name.toLowerCase() === hostname : hostname.search(name) >= 0
    return (
      (!scheme || protocol === `${scheme}:`) &&
      (!domains || domains.some(isHost)) &&
      (!when || when(exchange) === true)
    )
  }
}
