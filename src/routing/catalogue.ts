import type { AppState } from '../app/app-state.ts'
import type { Endpoint, Verb } from '../app/route.ts'
import type { Candidate } from './declared/candidate.ts'
import type { DeclaredRoutes } from './declared/finder.ts'
import { prefixTable, type Slot } from './declared/group-table.ts'
import { loadDeclaredRoute } from './declared/load-route.ts'
import { fileTable, loadRoute, type Place } from './files.ts'
import type { Pattern } from './patterns/parse.ts'
import type { TableNode } from './table.ts'

/** One route of an app, for tools that list or describe them. */
export interface CatalogueEntry {
  /** The whole path as the developer wrote it. */
  pattern: string
  /** The same path, parsed. */
  segments: Pattern['segments']
  /** How many segments a path needs. */
  required: number
  absolute: boolean
  /** Whether it is a route file, which takes its paths from declared routes for every method. */
  isFile: boolean
  endpoints: Map<Verb, Endpoint>
}

/** Loads every route of an app, however it was declared: route files first, then the groups. */
export async function catalogue(app: AppState): Promise<CatalogueEntry[]> {
  const groups = app.routes.groups as DeclaredRoutes | undefined
  return [
    ...(await fileEntries(fileTable(app.routes.root), app)),
    ...(groups ? await declaredEntries(prefixTable(fileTable(groups.root), groups), app) : []),
  ]
}

async function fileEntries(node: TableNode<Place>, app: AppState): Promise<CatalogueEntry[]> {
  const entries: CatalogueEntry[] = []
  const route = node.value.source.controller && (await loadRoute(node.value, app))
  if (route) {
    const segments = segmentsOf(node.value)
    const pattern = node.pattern || '/'
    entries.push({
      pattern,
      segments,
      required: segments.length,
      absolute: false,
      isFile: true,
      endpoints: route.endpoints,
    })
  }
  node.expand?.()
  for (const child of childrenOf(node)) entries.push(...(await fileEntries(child, app)))
  return entries
}

async function declaredEntries(node: TableNode<Slot>, app: AppState): Promise<CatalogueEntry[]> {
  await node.value.load?.()
  const own = (node.value.loaded?.list ?? []).map((candidate) => declaredEntry(candidate, app))
  const entries = await Promise.all(own)
  for (const child of childrenOf(node)) entries.push(...(await declaredEntries(child, app)))
  return entries
}

async function declaredEntry(
  { declaration, group }: Candidate,
  app: AppState,
): Promise<CatalogueEntry> {
  const { endpoints, absolute = false } = await loadDeclaredRoute(declaration, group, app)
  const { text, segments, required } = declaration.pattern
  return {
    pattern: (literalOf(group.place) + text).replace(/(?<=.)\/$/, ''),
    segments: [...segmentsOf(group.place), ...segments],
    required: group.depth + required,
    absolute,
    isFile: false,
    endpoints,
  }
}

function childrenOf<Value>({
  named,
  wildcards = [],
  fallbacks = [],
}: TableNode<Value>): Set<TableNode<Value>> {
  return new Set([...(named?.values() ?? []), ...wildcards, ...fallbacks])
}

function literalOf({ parent, source }: Place): string {
  return parent ? `${literalOf(parent)}/${source.name}` : ''
}

function segmentsOf({ parent, source, wildcards }: Place): Pattern['segments'] {
  if (!parent) return []
  if (!source.name.startsWith('__')) return [...segmentsOf(parent), source.name]
  const takesRest = source.name.startsWith('__...')
  const captures = [
    { name: wildcards.at(-1)?.name || undefined, group: 0, source: takesRest ? '.+' : '[^/]+' },
  ]
  return [...segmentsOf(parent), { takesRest, regex: undefined, captures, template: captures }]
}
