import { joinPatterns } from '../../match/patterns/parse.ts'
import { Failure } from '../failure.ts'
import { displayPath, type Project } from '../project.ts'
import { scanModules, scanNamed } from './app-files.ts'
import { defaultClassOf } from './default-class.ts'
import { nodeLines } from './file-routes.ts'
import { compileRules, type NamedRule } from './json-rules/compile.ts'
import { References } from './json-rules/references.ts'
import { conventionPrefixes, namedRoutes } from './route-names.ts'
import { isWildcard, paramOf, type RouteNode, walk } from './scan.ts'
import {
  indent,
  lazyMembers,
  lazyModule,
  objectLines,
  quote,
  returnsCheck,
  returnsImport,
  type Section,
  typeMembers,
} from './section.ts'
import { parseFile } from './syntax.ts'

/** The groups, and the controllers and modules they can refer to. Nothing, for an app without groups. */
export function declaredRoutesSection(root: RouteNode, project: Project): Section {
  if (!leadsToGroup(root)) return {}
  const controllers = scanNamed(project, 'controllers')
  const classes = [...controllers.values()].filter((file) => defaultClassOf(parseFile(file)))
  const { statements, modules, names, conventions } = readGroups(root, project, controllers)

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
    ...objectLines('controllers', lazyMembers(project, controllers)),
    ...objectLines('modules', appModules),
    ...objectLines('names', named),
    ...(conventions.length ? [`conventions: [${conventions.map(quote).join(', ')}],`] : []),
  ]
  return {
    imports: [
      ...(classes.length ? [returnsImport] : []),
      "import { declaredRoutes } from 'dunder/generated'",
      // An augmentation needs its module imported, whether or not a value of it is used.
      `import ${statements.length ? '{ defineRoutes }' : 'type {}'} from 'dunder/routing'`,
    ],
    types: {
      'dunder/routing': {
        Controllers: typeMembers(project, controllers),
        NamedRoutes: names.map(({ name, pattern }) => `${quote(name)}: ${quote(pattern)}`),
      },
    },
    statements: [...statements, ...returnsCheck('Controllers', project, classes)],
    members: ['groups: declaredRoutes({', ...indent(sources), '}),'],
  }
}

function leadsToGroup(node: RouteNode): boolean {
  return node.groups.length > 0 || [...node.children.values()].some(leadsToGroup)
}

interface Groups {
  /** The JSON files, compiled. */
  statements: string[]
  /** The code of each JSON file's `LazyModule`. */
  modules: Map<string, string>
  names: (NamedRule & { shownAs: string })[]
  /** The whole prefixes of the convention. */
  conventions: string[]
}

function readGroups(root: RouteNode, project: Project, controllers: Map<string, string>): Groups {
  // Copied first, since JSON rules add the files they name.
  const classes = new Map(controllers)
  const references = new References(project, controllers)
  const groups: Groups = { statements: [], modules: new Map(), names: [], conventions: [] }
  for (const [node, above] of walk(root)) {
    for (const file of node.groups) {
      const shownAs = displayPath(project, file)
      const named = file.endsWith('.json')
        ? addJsonGroup(groups, file, shownAs, references)
        : namedRoutes(file, classes)
      const prefix = prefixPattern([...above, node])
      for (const rule of named) addName(groups, rule, shownAs, prefix)
      if (!file.endsWith('.json'))
        groups.conventions.push(...conventionPrefixes(file).map((own) => joinPatterns(prefix, own)))
    }
  }
  return groups
}

function addJsonGroup(
  { statements, modules }: Groups,
  file: string,
  shownAs: string,
  references: References,
): NamedRule[] {
  const { calls, named } = compileRules(file, shownAs, references)
  const constant = `rules${modules.size + 1}`
  const head = `const ${constant} = defineRoutes(async (${calls.length ? 'router' : ''}) => {`
  statements.push(`// ${quote(shownAs)}`, head, ...indent(calls), '})')
  modules.set(file, `{ file: ${quote(shownAs)}, load: async () => ({ default: ${constant} }) }`)
  return named
}

function addName({ names }: Groups, rule: NamedRule, shownAs: string, prefix: string): void {
  const earlier = names.find(({ name }) => name === rule.name)
  if (earlier) {
    throw new Failure(
      `${shownAs}: a rule of ${earlier.shownAs} is named "${rule.name}" already.\nRename one.`,
    )
  }
  names.push({ ...rule, shownAs, pattern: joinPatterns(prefix, rule.pattern) || '/' })
}

/** A place in the tree of route files, in the language of patterns. */
function prefixPattern([, ...nodes]: RouteNode[]): string {
  const segment = (node: RouteNode): string => {
    if (!isWildcard(node)) return node.name.replace(/[^\p{L}\p{N}.-]/gu, '\\$&')
    return paramOf(node) ? `{${paramOf(node)}}` : '(:mixed)'
  }
  return nodes.map((node) => `/${segment(node)}`).join('')
}
