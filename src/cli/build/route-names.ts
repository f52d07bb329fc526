import type { CallExpression, Node } from '@babel/types'
import { joinPatterns, withoutRoot } from '../../match/patterns/parse.ts'
import type { NamedRule } from './json-rules/compile.ts'
import { isFunction, nodesOf, parseFile } from './syntax.ts'

/**
 * The routes that a group file names, read without running it. Only plain strings are followed; the
 * group checks the result as it loads, so a name that is missed here is an error and not a wrong link.
 */
export function namedRoutes(file: string, controllers: Map<string, string>): NamedRule[] {
  return callsIn(parseFile(file))
    .filter((call) => isCallOf('defineRoutes', call))
    .flatMap((call) => call.arguments)
    .flatMap((define) =>
      isCallOf('decorators', define)
        ? decoratedFiles(define, controllers).flatMap(namedByDecorators)
        : namedByCalls(define, ''),
    )
}

function namedByCalls(define: Node | undefined, prefix: string): NamedRule[] {
  if (!define || !isFunction(define)) return []
  const [router] = define.params
  if (router?.type !== 'Identifier') return []
  return callsIn(define.body).flatMap(({ callee, arguments: args }) => {
    if (callee.type !== 'MemberExpression' || !isIdentifier(callee.object, router.name)) return []
    if (isIdentifier(callee.property, 'capture')) return namedBy(args.slice(1), prefix)
    if (!isIdentifier(callee.property, 'bind')) return namedBy(args, prefix)
    const text = textOf(args[0])
    return text === undefined ? [] : namedByCalls(args[1], joinPatterns(prefix, withoutRoot(text)))
  })
}

/** The prefixes, within a group file, at which it declares the convention. The group's own, if they cannot be read. */
export function conventionPrefixes(file: string): string[] {
  const program = parseFile(file)
  if (!program || !nodesOf(program).some((node) => isCallOf('convention', node))) return []
  const read = callsIn(program)
    .filter((call) => isCallOf('defineRoutes', call))
    .flatMap((call) => call.arguments)
    .flatMap((define) => conventionsIn(define, ''))
  return read.length ? read : ['']
}

function conventionsIn(define: Node | undefined, prefix: string): string[] {
  if (define && isCallOf('convention', define)) return [prefix]
  if (!define || !isFunction(define)) return []
  return callsIn(define.body).flatMap(({ callee, arguments: [first, second] }) => {
    if (isCallOf('convention', callee)) return [prefix]
    const isBind = callee.type === 'MemberExpression' && isIdentifier(callee.property, 'bind')
    const text = isBind ? textOf(first) : undefined
    return text === undefined ? [] : conventionsIn(second, joinPatterns(prefix, withoutRoot(text)))
  })
}

function decoratedFiles(call: CallExpression, controllers: Map<string, string>): string[] {
  if (!call.arguments.length) return [...controllers.values()]
  return call.arguments.flatMap((name) => controllers.get(textOf(name) ?? '') ?? [])
}

function namedByDecorators(file: string): NamedRule[] {
  const program = parseFile(file)
  const classes = (program ? nodesOf(program, isFunction) : []).filter(
    (node) => node.type === 'ClassDeclaration',
  )
  return classes.flatMap((Class) => {
    const [[text] = []] = argumentsOf('Prefix', Class)
    const prefix = joinPatterns('', withoutRoot(textOf(text) ?? ''))
    return Class.body.body
      .flatMap((member) => argumentsOf('Route', member))
      .flatMap((args) => namedBy(args, prefix))
  })
}

/** The route that a pattern and its options name, if they do. */
function namedBy([pattern, options]: Node[], prefix: string): NamedRule[] {
  const text = textOf(pattern)
  const name = textOf(memberOf(options, 'name'))
  if (text === undefined || name === undefined) return []
  const flag = memberOf(options, 'absolute')
  const absolute = flag?.type === 'BooleanLiteral' && flag.value
  return [{ name, pattern: joinPatterns(prefix, text) || '/', absolute }]
}

/** The arguments of each use of a decorator on a class or a member. */
function argumentsOf(decorator: string, node: Node): Node[][] {
  const uses = ('decorators' in node && node.decorators) || []
  return uses.flatMap(({ expression }) =>
    isCallOf(decorator, expression) ? [expression.arguments] : [],
  )
}

/** The calls that a piece of code makes itself, leaving out those of the functions in it. */
function callsIn(code: Node | undefined): CallExpression[] {
  return (code ? nodesOf(code, isFunction) : []).filter((node) => node.type === 'CallExpression')
}

function isCallOf(name: string, node: Node): node is CallExpression {
  return node.type === 'CallExpression' && isIdentifier(node.callee, name)
}

function memberOf(object: Node | undefined, key: string): Node | undefined {
  if (object?.type !== 'ObjectExpression') return undefined
  return object.properties
    .filter((member) => member.type === 'ObjectProperty')
    .findLast((member) => isIdentifier(member.key, key) || textOf(member.key) === key)?.value
}

function textOf(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value
  const isPlainTemplate = node?.type === 'TemplateLiteral' && !node.expressions.length
  return isPlainTemplate ? (node.quasis[0]?.value.cooked ?? undefined) : undefined
}

function isIdentifier(node: Node, name: string): boolean {
  return node.type === 'Identifier' && node.name === name
}
