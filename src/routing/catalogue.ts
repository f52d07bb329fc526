import type { AppState } from '../app/app-state.ts'
import type { Endpoint, Verb } from '../app/route.ts'
import { fileTable, loadRoute, type Place } from './files.ts'
import type { TableNode } from './table.ts'

/** A piece of a listed path: fixed text, or something the client fills in. */
export type PathPart = string | { name: string | undefined; takesRest: boolean; pattern?: string }

/** One route of an app, for tools that list or describe them. */
export interface CatalogueEntry {
  /** The path as the developer wrote it. */
  pattern: string
  /** The same path; its parts join with nothing between them. */
  parts: PathPart[]
  endpoints: Map<Verb, Endpoint>
}

/** Loads every route of an app, however it was declared, in the order they are tried. */
export function catalogue(app: AppState): Promise<CatalogueEntry[]> {
  return fileEntries(fileTable(app.routes.root), [], app)
}

async function fileEntries(
  node: TableNode<Place>,
  parts: PathPart[],
  app: AppState,
): Promise<CatalogueEntry[]> {
  const entries: CatalogueEntry[] = []
  const route = node.value.source.controller && (await loadRoute(node.value, app))
  if (route) {
    const pattern = node.pattern || '/'
    entries.push({ pattern, parts: parts.length ? parts : ['/'], endpoints: route.endpoints })
  }
  node.expand?.()
  for (const child of [...(node.named?.values() ?? []), ...(node.wildcards ?? [])]) {
    const { spelling, takesRest, value } = child
    const part = spelling || { name: value.names.at(-1) || undefined, takesRest }
    entries.push(...(await fileEntries(child, [...parts, '/', part], app)))
  }
  return entries
}
