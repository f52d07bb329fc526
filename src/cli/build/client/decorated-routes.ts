import type { Class, ClassMethod } from '@babel/types'
import { joinPatterns, withoutRoot } from '../../../match/patterns/parse.ts'
import { type ClassRoute, instanceMethods } from './classes.ts'
import { exportedName, keyOf, type Located, membersOf, textOf, textsOf } from './declarations.ts'

/** The routes that the decorators of a class and its bases declare. One that is worked out at run time is left out. */
export function decoratedRoutes(lineage: Located<Class>[]): ClassRoute[] {
  if (lineage.some((Class) => usesOf('Group', Class).length)) return []
  const [[given] = []] = lineage.flatMap((Class) => usesOf('Prefix', Class))
  const text = given ? textOf(given) : ''
  if (text === undefined) return []
  const prefix = joinPatterns('', withoutRoot(text))

  return lineage.flatMap(({ node, module }) =>
    instanceMethods(node).flatMap((method) =>
      usesOf('Route', { node: method, module }).flatMap((args) =>
        routesOf(args, prefix, keyOf(method.key)),
      ),
    ),
  )
}

/** The options that make a method something other than a route. */
const otherRoles = ['middleware', 'group', 'error']

function routesOf([pattern, given]: Located[], prefix: string, method: string): ClassRoute[] {
  const options = given ? membersOf(given) : new Map<string, Located>()
  if (!options || otherRoles.some((role) => isSet(options.get(role)))) return []
  const [verbs, aliases] = [options.get('methods'), options.get('aliases')]
  const methods = verbs ? textsOf(verbs) : ['GET']
  const texts = [pattern ? textOf(pattern) : '/', ...((aliases && textsOf(aliases)) ?? [])]
  return texts.flatMap((text) =>
    methods && text !== undefined ? { methods, pattern: joinPatterns(prefix, text), method } : [],
  )
}

function isSet(option: Located | undefined): boolean {
  return !!option && !(option.node.type === 'BooleanLiteral' && !option.node.value)
}

/** The arguments of each use of a decorator. */
function usesOf(decorator: string, { node, module }: Located<Class | ClassMethod>): Located[][] {
  return (node.decorators ?? []).flatMap(({ expression }) =>
    expression.type === 'CallExpression' &&
    exportedName({ node: expression.callee, module }) === decorator
      ? [expression.arguments.map((argument) => ({ node: argument, module }))]
      : [],
  )
}
