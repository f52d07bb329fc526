import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Project } from '../project.ts'
import { companionsOf, writeCompanions } from './client/companions.ts'
import { defaultExportOf } from './default-class.ts'
import { type RouteNode, type RouteTree, walk } from './scan.ts'
import { importOf, indent, quote, type Section } from './section.ts'
import { parseFile } from './syntax.ts'

/** The `Api` type that `createClient` takes. The groups' types are in files that this also writes. */
export function clientSection({ root }: RouteTree, project: Project): Section {
  const companions = companionsOf(root, project)
  writeCompanions(companions, project)
  const groups = companions.map(
    ({ prefix, file }) =>
      `| { prefix: ${quote(prefix)}; routes: typeof ${importOf(project, file)}.default }`,
  )
  const members = [
    `files: ${filesType(root)}`,
    ...(groups.length ? ['groups:', ...indent(groups)] : ['groups: never']),
    ...settingsType(project),
  ]
  return {
    statements: [
      '/** The routes as a client sees them: `createClient<Api>()`. */',
      'export interface Api {',
      ...indent(members),
      '}',
    ],
  }
}

/** The options of the OpenAPI document, whose `errors` types the client's failures. */
function settingsType(project: Project): string[] {
  const file = join(project.app, 'openapi.ts')
  const program = existsSync(file) && parseFile(file)
  const hasOptions = program && defaultExportOf(program)
  return hasOptions ? [`openapi: typeof ${importOf(project, file)}.default`] : []
}

/** The route files that a request can reach. */
function filesType(root: RouteNode): string {
  const hidden = [...walk(root)]
    .filter(([node, above]) => node.controllers.length && [...above, node].some(isHidden))
    .map(([{ path }]) => quote(path))
  const all = "import('dunder').Routes"
  return hidden.length ? `Omit<${all}, ${hidden.join(' | ')}>` : all
}

function isHidden({ hiddenBy }: RouteNode): boolean {
  return !!hiddenBy
}
