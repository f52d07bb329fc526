import type { LazyModule, ManifestNode } from '../../core/manifest-node.ts'
import { builtInPlaceholders } from '../../match/patterns/placeholders.ts'
import { TableNode } from '../../match/table.ts'
import type { Place } from '../files/place.ts'
import { candidateOf } from './candidate.ts'
import type { RouteGroup } from './define-routes.ts'
import type { Group, Registry, RouteList } from './group.ts'
import { GroupRouter } from './router.ts'
import type { Slot } from './slot.ts'
import { TableBuilder } from './table-builder.ts'

/** The tree of route files, cut down to the places that lead to a group. */
export interface PrefixNode extends ManifestNode {
  groups?: LazyModule<RouteGroup>[]
  children?: PrefixNode[]
}

type Node = TableNode<Slot>

/** Where a table that is still to be loaded stands. */
interface Position {
  /** The path to it, for traces. */
  prefix: string
  /** How many segments of its group's patterns lead to it. */
  skipped: number
  /** Whether it holds a group, rather than routes that a group has put off. */
  isWhole: boolean
}

type Declare = () => Promise<[Group, RouteList]>

/** The table of every group's prefix. Each group hangs from its prefix as a table still to be loaded. */
export function prefixTable(file: TableNode<Place>, registry: Registry, depth = 0): Node {
  const node: Node = new TableNode(file.pattern, {})
  const place = file.value
  file.expand?.()
  for (const [name, child] of file.named ?? [])
    node.addNamed(name, prefixTable(child, registry, depth + 1))
  for (const child of file.wildcards ?? [])
    node.addWildcard(prefixTable(child, registry, depth + 1))
  const position = { prefix: file.pattern, skipped: 0, isWhole: true }
  node.fallbacks = (place.source as PrefixNode).groups?.map((source) =>
    unloadedTable(source.file, position, () => declareGroup(source, { place, depth, registry })),
  )
  return node
}

async function declareGroup(
  { file, load }: LazyModule<RouteGroup>,
  setting: Pick<Group, 'place' | 'depth' | 'registry'>,
): ReturnType<Declare> {
  const definitions = (await load()).default?.definitions
  if (!definitions) throw new TypeError('it must default-export defineRoutes(…)')
  const placeholders = builtInPlaceholders()
  const group: Group = {
    ...setting,
    file,
    placeholders,
    hasConvention: false,
    use: [],
    before: [],
    after: [],
    onError: [],
  }
  return [group, await GroupRouter.run(group, definitions)]
}

function unloadedTable(label: string, position: Position, declare: Declare): Node {
  const root: Node = new TableNode(label, {})
  // Each request loads for itself, as on Workers it cannot wait on another's promise. The first done wins.
  root.value.load = async () => {
    const [group, list] = await declare().catch((cause: Error) => {
      throw new Error(`${label}: ${cause.message}`, { cause })
    })
    if (root.value.load) fill(root, position, group, list)
  }
  return root
}

function fill(
  root: Node,
  { prefix, skipped, isWhole }: Position,
  group: Group,
  { routes, deferred }: RouteList,
): void {
  const table = new TableBuilder(root, prefix, skipped)
  const list = routes.map((declaration, order) => candidateOf(declaration, group, order))
  for (const candidate of list) table.add(candidate)
  for (const { prefix: own, start, label, declare } of deferred) {
    const node = table.nodeAt(own)
    table.addDigitSpellings(own, start)
    const position = { prefix: table.pathTo(node), skipped: own.segments.length, isWhole: false }
    node.fallbacks ??= []
    node.fallbacks.push(unloadedTable(label, position, async () => [group, await declare()]))
  }
  table.finish()
  root.value.load = undefined
  root.value.loaded = { group, list, isWhole }
}
