// Decorators leave no trace in a class's type, and the convention goes by names. So a companion has
// the routes of `decorators()` and `convention()` written out, as read from the classes' text.

import type { CallExpression, Node } from '@babel/types'
import { quote } from '../section.ts'
import { type Edit, insert, nodesOf, rangeOf } from '../syntax.ts'
import { type ClassRoute, lineageOf } from './classes.ts'
import { conventionRoutes } from './convention-routes.ts'
import {
  defaultOf,
  exportedName,
  follow,
  isTrue,
  type Located,
  membersOf,
  type SourceModule,
  textOf,
} from './declarations.ts'
import { decoratedRoutes } from './decorated-routes.ts'

/** The app's controllers, as files by their names in references, and the names of its modules. */
export interface AppClasses {
  controllers: Map<string, string>
  modules: string[]
}

const declaration = 'declare function routes$<Routes>(): (router: unknown) => Routes'

/** The edits that put a list of routes in the place of each `decorators()` and `convention()`. */
export function writeOutClassRoutes(
  module: SourceModule,
  source: string,
  readClasses: () => AppClasses,
): Edit[] {
  const edits = nodesOf(module.program).flatMap((node) => {
    if (node.type !== 'CallExpression') return []
    const write = writers.get(exportedName({ node: node.callee, module }))
    if (!write) return []
    const types = write({ node, module }, readClasses()).join(',\n')
    return { ...rangeOf(node), text: `routes$<[\n${types}]>()` }
  })
  return edits.length ? [...edits, insert(source.length, `${declaration}\n`)] : []
}

type Writer = (call: Located<CallExpression>, classes: AppClasses) => string[]

const writeDecorated: Writer = ({ node, module }, { controllers }) => {
  const byName = (name: string): string[] => {
    const file = controllers.get(name)
    const routes = file ? decoratedRoutes(lineageOf(defaultOf(file))) : []
    return routes.map((route) => typeOf(route, quote(`${name}::${route.method}`)))
  }
  const inHand = (given: Node): string[] =>
    given.type === 'Identifier'
      ? decoratedRoutes(lineageOf(follow({ node: given, module }))).map((route) =>
          typeOf(route, `[typeof ${given.name}, ${quote(route.method)}]`),
        )
      : []
  if (!node.arguments.length) return [...controllers.keys()].flatMap(byName)
  return node.arguments.flatMap((given) => {
    const name = textOf({ node: given, module })
    return name === undefined ? inHand(given) : byName(name)
  })
}

const writeConvention: Writer = ({ node, module }, { controllers, modules }) => {
  const [given] = node.arguments
  const options = given && membersOf({ node: given, module })
  if (given && !options) return []
  return conventionRoutes(controllers, modules, isTrue(options?.get('alwaysRestful'))).map(
    (route) => typeOf(route, quote(`${route.controller}::${route.method}`), true),
  )
}

const writers = new Map<string | undefined, Writer>([
  ['decorators', writeDecorated],
  ['convention', writeConvention],
])

/** The client's `WrittenOut` type. */
function typeOf({ methods, pattern }: ClassRoute, handler: string, isFallback = false): string {
  const verbs = `[${methods.map(quote).join(', ')}]`
  return `{ writtenOut: [${verbs}, ${quote(pattern)}, ${handler}, ${isFallback}] }`
}
