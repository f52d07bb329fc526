import type { Project } from '../project.ts'
import { paramOf, type RouteNode, walk } from './scan.ts'
import {
  importOf,
  indent,
  lazyModule,
  quote,
  returnsCheck,
  returnsImport,
  type Section,
} from './section.ts'

const loadedType = "type Loaded = ReturnType<NonNullable<Manifest['root']['controller']>['load']>"

/** The match table of the route files, and the types that hand context down it. */
export function fileRoutesSection(root: RouteNode, project: Project): Section {
  const routes = [...walk(root)].flatMap(([node, above]) => {
    const [file] = node.controllers
    if (!file) return []
    const controller = `${importOf(project, file)}.default`
    return `${quote(node.path)}: { inherited: ContextOf<${nearestController(above)}>; params: ${paramsType([...above, node])}; controller: ${controller}; class: typeof ${controller} }`
  })
  const [first, ...rest] = nodeLines(root, project, ({ hiddenBy }) => !hiddenBy)
  const files = [...walk(root)].flatMap(([node]) => node.controllers)
  const hasFiles = routes.length > 0
  return {
    imports: hasFiles ? ["import type { ContextOf } from 'dunder'", returnsImport] : [],
    types: { dunder: { Routes: routes } },
    statements: hasFiles ? [loadedType, ...returnsCheck('RouteFiles', project, files)] : [],
    members: [`root: ${first}`, ...rest],
  }
}

/** The path literal of the last of these nodes that has a file, as a type. */
function nearestController(nodes: RouteNode[]): string {
  const nearest = nodes.findLast(({ controllers }) => controllers.length)
  return nearest ? quote(nearest.path) : 'never'
}

function paramsType(nodes: RouteNode[]): string {
  const members = nodes.map(paramOf).flatMap((name) => (name ? `${name}: string` : []))
  return members.length ? `{ ${members.join('; ')} }` : 'Record<never, never>'
}

/** A tree of `ManifestNode` literals, of the nodes that `keeps`, each with the members that `more` gives. */
export function nodeLines(
  node: RouteNode,
  project: Project,
  keeps: (node: RouteNode) => boolean,
  more: (node: RouteNode) => string[] = () => [],
): string[] {
  const fields = [
    `name: ${quote(node.name)}`,
    ...node.controllers.map((file) => `controller: ${lazyModule(project, file, 'Loaded')}`),
    ...node.errors.map((file) => `error: ${lazyModule(project, file)}`),
    ...more(node),
  ].join(', ')
  const children = [...node.children.values()]
    .filter(keeps)
    .flatMap((child) => nodeLines(child, project, keeps, more))
  // An engine only skims a getter until it is called, so a cold start pays for the folders on its way.
  return children.length
    ? [`{ ${fields}, get children() { return [`, ...indent(children), '] } },']
    : [`{ ${fields} },`]
}
