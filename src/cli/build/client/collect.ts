import type { CallExpression, Function as FunctionNode, Node, Program } from '@babel/types'
import { type Edit, insert, isFunction, nodesOf, rangeOf } from '../syntax.ts'

const listOf = 'declare function listOf$<Items extends unknown[]>(...items: Items): Items'

/**
 * The edits that make each function with a router return what it declares:
 *
 *     (router) => { var declared$1 = router.get(…); return null as unknown as [typeof declared$1] }
 *
 * `var` reaches the end of the function from inside any block. A tuple keeps the routes apart,
 * where the `yield`s of a generator would make the compiler compare each with every other.
 */
export function collectDeclarations(program: Program, source: string): Edit[] {
  const nodes = nodesOf(program)
  const groups = nodes.filter(isCall).filter(callsDefineRoutes(program))
  const definitions = new Set<Node | undefined>([
    ...groups.flatMap((call) => call.arguments),
    ...nodes.filter(isCall).map(boundFunction),
    ...nodes.filter(isFunction).filter(takesRouter),
  ])
  return [
    ...groups.flatMap((call) => splitGroup(call, source)),
    ...nodes
      .filter(isFunction)
      .filter((node) => definitions.has(node))
      .flatMap(collectIn),
    insert(source.length, `\n${listOf}\n`),
  ]
}

function collectIn({ params: [router], body, returnType }: FunctionNode): Edit[] {
  if (router?.type !== 'Identifier') return []
  const edits = returnType ? [{ ...rangeOf(returnType), text: '' }] : []
  if (body.type !== 'BlockStatement') return edits

  const types: string[] = []
  const variable = (): string => {
    const name = `declared$${types.length + 1}`
    types.push(`typeof ${name}`)
    return `var ${name} = `
  }
  for (const node of nodesOf(body, isFunction)) {
    const { start, end } = rangeOf(node)
    if (node.type === 'ExpressionStatement' && uses(node.expression, router.name)) {
      edits.push(insert(start, variable()))
    } else if (node.type === 'ReturnStatement' && node.argument) {
      // The `throw` narrows what follows as the `return` did.
      const text = `{ ${variable()}`
      edits.push({ start, end: start + 'return'.length, text }, insert(end, '; throw 0 }'))
    }
  }
  const result = `\n;return null as unknown as [${types.join(', ')}]\n`
  return [...edits, insert(rangeOf(body).end - 1, result)]
}

/** Whether an expression's value comes of calling a method of the router, or of handing it on. */
function uses(node: Node, router: string): boolean {
  const isRouter = (each: Node): boolean => each.type === 'Identifier' && each.name === router
  switch (node.type) {
    case 'AwaitExpression':
      return uses(node.argument, router)
    case 'LogicalExpression':
      return uses(node.right, router)
    case 'ConditionalExpression':
      return uses(node.consequent, router) || uses(node.alternate, router)
    case 'CallExpression':
      return (
        (node.callee.type === 'MemberExpression' && isRouter(node.callee.object)) ||
        node.arguments.some(isRouter)
      )
    default:
      return false
  }
}

/** `defineRoutes` passes on the result of its first function only, so each gets a call of its own. */
function splitGroup(call: CallExpression, source: string): Edit[] {
  if (call.arguments.length < 2) return []
  const callee = source.slice(rangeOf(call.callee).start, rangeOf(call.callee).end)
  return [
    { ...rangeOf(call.callee), text: 'listOf$' },
    ...call.arguments
      .filter(({ type }) => type !== 'SpreadElement')
      .map(rangeOf)
      .flatMap(({ start, end }) => [insert(start, `${callee}(`), insert(end, ')')]),
  ]
}

function callsDefineRoutes(program: Program): (call: CallExpression) => boolean {
  const aliases = program.body
    .flatMap((node) => (node.type === 'ImportDeclaration' ? node.specifiers : []))
    .filter((each) => each.type === 'ImportSpecifier' && nameOf(each.imported) === 'defineRoutes')
    .map(({ local }) => local.name)
  return ({ callee }) => ['defineRoutes', ...aliases].includes(nameOf(callee))
}

function boundFunction({ callee, arguments: [, define] }: CallExpression): Node | undefined {
  return nameOf(callee) === 'bind' ? define : undefined
}

function takesRouter({ params: [first] }: FunctionNode): boolean {
  const annotation = first?.type === 'Identifier' ? first.typeAnnotation : undefined
  const type = annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined
  return type?.type === 'TSTypeReference' && nameOf(type.typeName) === 'Router'
}

/** The last name of `name` or `owner.name`. */
function nameOf(node: Node): string {
  if (node.type === 'MemberExpression') return nameOf(node.property)
  if (node.type === 'TSQualifiedName') return nameOf(node.right)
  return node.type === 'Identifier' ? node.name : ''
}

function isCall(node: Node): node is CallExpression {
  return node.type === 'CallExpression'
}
