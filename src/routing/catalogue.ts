import type { AppState, Endpoint, Route } from '../core/contracts.ts'
import type { Verb } from '../core/verbs.ts'
import type { Pattern } from '../match/patterns/parse.ts'
import type { TableNode } from '../match/table.ts'
import type { Candidate } from './declared/candidate.ts'
import { deadSettings } from './declared/dead-settings.ts'
import type { DeclaredRoutes } from './declared/finder.ts'
import { prefixTable } from './declared/group-table.ts'
import { loadDeclaredRoute } from './declared/load-route.ts'
import type { Slot } from './declared/slot.ts'
import type { Place } from './files/place.ts'
import { fileTable } from './files/table.ts'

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
  route: Route
}

type Report = (error: unknown) => void

const rethrow: Report = (error) => {
  throw error
}

/**
 * Loads every route of an app, however it was declared: route files first, then the groups. With
 * `report`, a route that cannot be loaded is reported and left out, and so is what no request can get to.
 */
export async function catalogue(app: AppState, report = rethrow): Promise<CatalogueEntry[]> {
  const groups = app.routes.groups as DeclaredRoutes | undefined
  const files = await fileEntries(fileTable(app.routes.root), app, report)
  if (!groups) return files
  const table = prefixTable(fileTable(groups.root), groups)
  const declared = await declaredEntries(table, app, report)
  if (report !== rethrow) reportDeadSettings(table, app, report)
  return [...files, ...declared]
}

function reportDeadSettings(table: TableNode<Slot>, app: AppState, report: Report): void {
  for (const node of nodesFrom(table)) {
    const { loaded } = node.value
    if (!loaded?.isWhole) continue
    const slots = nodesFrom(node).map(({ value }) => value)
    // What has failed to load may hold the routes that a guard is for.
    if (slots.some(({ load }) => load)) continue
    const candidates = slots.flatMap((slot) => slot.loaded?.list ?? [])
    const routes = candidates.map(({ declaration }) => declaration)
    for (const message of deadSettings(loaded.group, routes, app)) report(new TypeError(message))
  }
}

function nodesFrom(start: TableNode<Slot>): TableNode<Slot>[] {
  const nodes = new Set([start])
  for (const node of nodes) for (const child of childrenOf(node)) nodes.add(child)
  return [...nodes]
}

async function fileEntries(
  node: TableNode<Place>,
  app: AppState,
  report: Report,
): Promise<CatalogueEntry[]> {
  const entries: CatalogueEntry[] = []
  const route = node.value.source.controller && (await node.value.loadRoute(app).catch(report))
  if (route) {
    const { segments } = node.value
    const pattern = node.pattern || '/'
    entries.push({
      pattern,
      segments,
      required: segments.length,
      absolute: false,
      isFile: true,
      endpoints: route.endpoints,
      route,
    })
  }
  node.expand?.()
  for (const child of childrenOf(node)) entries.push(...(await fileEntries(child, app, report)))
  return entries
}

async function declaredEntries(
  node: TableNode<Slot>,
  app: AppState,
  report: Report,
): Promise<CatalogueEntry[]> {
  await node.value.load?.().catch(report)
  const own = (node.value.loaded?.list ?? []).map((candidate) =>
    declaredEntry(candidate, app).catch(report),
  )
  const entries = (await Promise.all(own)).filter((entry) => entry !== undefined)
  for (const child of childrenOf(node)) entries.push(...(await declaredEntries(child, app, report)))
  return entries
}

async function declaredEntry(
  { declaration, group }: Candidate,
  app: AppState,
): Promise<CatalogueEntry> {
  const route = await loadDeclaredRoute(declaration, group, app)
  const { endpoints, absolute = false } = route
  const { text, segments, required } = declaration.pattern
  return {
    pattern: (group.place.literal + text).replace(/(?<=.)\/$/, ''),
    segments: [...group.place.segments, ...segments],
    required: group.depth + required,
    absolute,
    isFile: false,
    endpoints,
    route,
  }
}

function childrenOf<Value>({
  named,
  wildcards = [],
  fallbacks = [],
}: TableNode<Value>): Set<TableNode<Value>> {
  return new Set([...(named?.values() ?? []), ...wildcards, ...fallbacks])
}
