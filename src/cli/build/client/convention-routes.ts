import type { Class } from '@babel/types'
import type { ControllerClass } from '../../../core/controller.ts'
import { kebabCase } from '../../../match/spelling.ts'
import { actionsOf, controllerNamed } from '../../../routing/declared/action-names.ts'
import { type ClassRoute, instanceMethods, lineageOf } from './classes.ts'
import { defaultOf, isTrue, keyOf, type Located } from './declarations.ts'

interface ConventionRoute extends ClassRoute {
  /** The class's name in references. */
  controller: string
}

interface Subject {
  key: string
  /** The path from the group's prefix to the controller. */
  prefix: string
  isIndex: boolean
  lineage: Located<Class>[]
}

const vars = '/{vars?:path}'

/** The routes that `convention()` declares. Each action is there twice: alone, and with its vars. */
export function conventionRoutes(
  controllers: Map<string, string>,
  modules: string[],
  alwaysRestful: boolean,
): ConventionRoute[] {
  const modulePaths = modules.map((name) => `/${kebabCase(name)}`)
  const subjects = [...controllers].flatMap(([key, file]): Subject | [] => {
    const { module, controller } = controllerNamed(key) ?? {}
    const own = controller && `/${controller}`
    if (!own || (!module && modulePaths.includes(own))) return []
    const isIndex = own === '/index'
    const prefix = (module ? `/${module}` : '') + (isIndex ? '' : own)
    return { key, prefix, isIndex, lineage: lineageOf(defaultOf(file)) }
  })

  const named = subjects.filter(({ isIndex }) => !isIndex)
  const ofNamed = named.flatMap((subject) => routesOf(subject, alwaysRestful))
  // A module, or a controller that answers at its own path, comes before an index controller's action.
  const taken = new Set(ofNamed.flatMap(({ pattern }) => [pattern, pattern.replace(vars, '')]))
  const ofIndexes = subjects
    .filter(({ isIndex }) => isIndex)
    .flatMap((subject) =>
      routesOf(subject, alwaysRestful).filter(({ pattern }) => {
        const path = pattern.replace(vars, '')
        return !taken.has(path) && (subject.prefix || !modulePaths.includes(path))
      }),
    )
  return [...ofNamed, ...ofIndexes]
}

function routesOf({ key, prefix, lineage }: Subject, alwaysRestful: boolean): ConventionRoute[] {
  const names = lineage.flatMap(({ node }) => instanceMethods(node).map(({ key }) => keyOf(key)))
  const route = (methods: string[], path: string, method: string): ConventionRoute => ({
    controller: key,
    methods,
    pattern: prefix + path,
    method,
  })
  const actions = actionsOf(standIn(names, isRestful(lineage)), alwaysRestful)
  const routes = actions.flatMap(({ action, methods, method }) =>
    [action === 'index' ? '' : `/${action}`, `/${action}${vars}`].map((path) =>
      route([methods].flat(), path, method),
    ),
  )
  return names.includes('catchAll') ? [...routes, route(['ANY'], vars, 'catchAll')] : routes
}

/** A class with these methods' names, so that the router's own rules say which are actions. */
function standIn(names: string[], restful: boolean): ControllerClass {
  const prototype = Object.fromEntries(names.map((name) => [name, () => {}]))
  return { prototype, restful } as unknown as ControllerClass
}

function isRestful(lineage: Located<Class>[]): boolean {
  const [nearest] = lineage.flatMap(({ node, module }) =>
    node.body.body.flatMap((member) =>
      member.type === 'ClassProperty' && member.static && keyOf(member.key) === 'restful'
        ? [{ node: member.value ?? member, module }]
        : [],
    ),
  )
  return isTrue(nearest)
}
