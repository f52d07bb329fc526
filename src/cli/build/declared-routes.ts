import { Failure } from '../failure.ts'
import { displayPath, type Project } from '../project.ts'
import { scanModules, scanNamed } from './app-files.ts'
import { nodeLines } from './file-routes.ts'
import { compileRules, type NamedRule } from './json-rules/compile.ts'
import { References } from './json-rules/references.ts'
import { isWildcard, paramOf, type RouteNode, walk } from './scan.ts'
import { importOf, indent, lazyModule, objectLines, quote, type Section } from './section.ts'

/** The groups, and the controllers and modules they can refer to. Nothing, for an app without groups. */
export function declaredRoutesSection(root: RouteNode, project: Project): Section {
  if (!leadsToGroup(root)) return {}
  const controllers = scanNamed(project, 'controllers')
  const { statements, modules, names } = compileJsonGroups(root, project, controllers)

  const [first, ...tree] = nodeLines(root, project, leadsToGroup, ({ groups }) => {
    const sources = groups.map((file) => modules.get(file) ?? lazyModule(project, file))
    return sources.length ? [`groups: [${sources.join(', ')}]`] : []
  })
  const appModules = scanModules(project).map(({ name, error, services }) => {
    const files = Object.entries({ error, services }).flatMap(([key, file]) =>
      file ? `${key}: ${lazyModule(project, file)}` : [],
    )
    return `${quote(name)}: { ${files.join(', ')} },`
  })
  const named = names.map(
    ({ name, pattern, absolute }) =>
      `[${quote(name)}]: { pattern: ${quote(pattern)}, absolute: ${absolute} },`,
  )
  const sources = [
    `root: ${first}`,
    ...tree,
    ...objectLines(
      'controllers',
      [...controllers].map(([name, file]) => `${quote(name)}: ${lazyModule(project, file)},`),
    ),
    ...objectLines('modules', appModules),
    ...objectLines('names', named),
  ]
  return {
    imports: [
      "import { declaredRoutes } from 'dunder/generated'",
      // An augmentation needs its module imported, whether or not a value of it is used.
      `import ${statements.length ? '{ defineRoutes }' : 'type {}'} from 'dunder/routing'`,
    ],
    types: {
      'dunder/routing': {
        Controllers: [...controllers].map(
          ([name, file]) => `${quote(name)}: typeof ${importOf(project, file)}.default`,
        ),
        NamedRoutes: names.map(({ name, pattern }) => `${quote(name)}: ${quote(pattern)}`),
      },
    },
    statements,
    members: ['groups: declaredRoutes({', ...indent(sources), '}),'],
  }
}

function leadsToGroup(node: RouteNode): boolean {
  return node.groups.length > 0 || [...node.children.values()].some(leadsToGroup)
}

interface JsonGroups {
  statements: string[]
  /** The code of each JSON file's `LazyModule`. */
  modules: Map<string, string>
  names: NamedRule[]
}

function compileJsonGroups(
  root: RouteNode,
  project: Project,
  controllers: Map<string, string>,
): JsonGroups {
  const references = new References(project, controllers)
  const groups: JsonGroups = { statements: [], modules: new Map(), names: [] }
  const namedIn = new Map<string, string>()
  for (const [node, above] of walk(root)) {
    for (const file of node.groups.filter((path) => path.endsWith('.json'))) {
      const shownAs = displayPath(project, file)
      const { calls, named } = compileRules(file, shownAs, references)
      const constant = `rules${groups.modules.size + 1}`
      const head = `const ${constant} = defineRoutes(async (${calls.length ? 'router' : ''}) => {`
      groups.statements.push(`// ${quote(shownAs)}`, head, ...indent(calls), '})')
      groups.modules.set(
        file,
        `{ file: ${quote(shownAs)}, load: async () => ({ default: ${constant} }) }`,
      )
      for (const rule of named) {
        const earlier = namedIn.get(rule.name)
        if (earlier)
          throw new Failure(
            `${shownAs}: a rule of ${earlier} is named "${rule.name}" already.\nRename one.`,
          )
        namedIn.set(rule.name, shownAs)
        const pattern = (prefixPattern([...above, node]) + rule.pattern).replace(/(?<=.)\/$/, '')
        groups.names.push({ ...rule, pattern })
      }
    }
  }
  return groups
}

/** A place in the tree of route files, in the language of patterns. */
function prefixPattern([, ...nodes]: RouteNode[]): string {
  const segment = (node: RouteNode): string => {
    if (!isWildcard(node)) return node.name.replace(/[^\p{L}\p{N}.-]/gu, '\\$&')
    return paramOf(node) ? `{${paramOf(node)}}` : '(:mixed)'
  }
  return nodes.map((node) => `/${segment(node)}`).join('')
}
