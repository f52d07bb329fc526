// Follows a name to where it is declared, through the app's own files, without running any.

import { statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import type { Node, Program, Statement } from '@babel/types'
import { parseFile } from '../syntax.ts'

export interface SourceModule {
  file: string
  program: Program
}

/** A piece of code, and the module whose names it sees. */
export interface Located<Kind extends Node = Node> {
  node: Kind
  module: SourceModule
}

/** Names that refer to one another in a circle lead nowhere. */
const mostSteps = 20

/** What a file exports by default. */
export function defaultOf(file: string): Located | undefined {
  return exportOf(file, 'default', 0)
}

/** What an expression stands for, past names of constants and classes, `as` and `satisfies`. */
export function follow({ node, module }: Located, steps = 0): Located | undefined {
  if (steps > mostSteps) return undefined
  if (node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression') {
    return follow({ node: node.expression, module }, steps + 1)
  }
  if (node.type !== 'Identifier') return { node, module }
  for (const statement of module.program.body) {
    const declared = declaredBy(statement, node.name)
    if (declared) return follow({ node: declared, module }, steps + 1)
    if (statement.type !== 'ImportDeclaration') continue
    const specifier = statement.specifiers.find(({ local }) => local.name === node.name)
    if (!specifier) continue
    if (specifier.type === 'ImportNamespaceSpecifier') return undefined
    const name = specifier.type === 'ImportSpecifier' ? keyOf(specifier.imported) : 'default'
    return exportOf(fileOf(statement.source.value, module), name, steps + 1)
  }
  return undefined
}

/** The text of a string, or of a constant that holds one. */
export function textOf(code: Located): string | undefined {
  const { node } = follow(code) ?? {}
  if (node?.type === 'StringLiteral') return node.value
  const isPlainTemplate = node?.type === 'TemplateLiteral' && !node.expressions.length
  return isPlainTemplate ? (node.quasis[0]?.value.cooked ?? undefined) : undefined
}

/** The same for a string or a list of strings. */
export function textsOf(code: Located): string[] | undefined {
  const { node, module } = follow(code) ?? code
  const items = node.type === 'ArrayExpression' ? node.elements : [node]
  const texts = items.map((item) => (item ? textOf({ node: item, module }) : undefined))
  return texts.every((text) => text !== undefined) ? texts : undefined
}

/** The members of an object, if all their names are written out. */
export function membersOf(code: Located): Map<string, Located> | undefined {
  const { node, module } = follow(code) ?? code
  if (node.type !== 'ObjectExpression') return undefined
  const members = new Map<string, Located>()
  for (const member of node.properties) {
    if (member.type !== 'ObjectProperty' || member.computed) return undefined
    members.set(keyOf(member.key), { node: member.value, module })
  }
  return members
}

export function isTrue(code: Located | undefined): boolean {
  const { node } = (code && follow(code)) ?? {}
  return node?.type === 'BooleanLiteral' && node.value
}

/** The name that a callee was exported under, however it was imported: `Route`, `R` or `routing.Route`. */
export function exportedName({ node, module }: Located): string | undefined {
  const isMember = node.type === 'MemberExpression'
  const head = isMember ? node.object : node
  if (head.type !== 'Identifier') return undefined
  const specifier = module.program.body
    .flatMap((statement) => (statement.type === 'ImportDeclaration' ? statement.specifiers : []))
    .find(({ local }) => local.name === head.name)
  if (isMember)
    return specifier?.type === 'ImportNamespaceSpecifier' ? keyOf(node.property) : undefined
  return specifier?.type === 'ImportSpecifier' ? keyOf(specifier.imported) : undefined
}

export function keyOf(node: Node): string {
  if (node.type === 'Identifier') return node.name
  return node.type === 'StringLiteral' ? node.value : ''
}

function exportOf(file: string | undefined, name: string, steps: number): Located | undefined {
  const program = file && steps <= mostSteps && parseFile(file)
  if (!program) return undefined
  const module = { file, program }
  for (const statement of program.body) {
    if (statement.type === 'ExportDefaultDeclaration' && name === 'default') {
      return follow({ node: statement.declaration, module }, steps)
    }
    if (statement.type !== 'ExportNamedDeclaration') continue
    const declared = declaredBy(statement, name)
    if (declared) return follow({ node: declared, module }, steps)
    const specifier = statement.specifiers.find(({ exported }) => keyOf(exported) === name)
    if (specifier?.type !== 'ExportSpecifier') continue
    return statement.source
      ? exportOf(fileOf(statement.source.value, module), keyOf(specifier.local), steps + 1)
      : follow({ node: specifier.local, module }, steps)
  }
  return undefined
}

function declaredBy(statement: Statement, name: string): Node | null | undefined {
  const node = 'declaration' in statement ? statement.declaration : statement
  if (node?.type === 'ClassDeclaration') return node.id?.name === name ? node : undefined
  if (node?.type !== 'VariableDeclaration' || node.kind !== 'const') return undefined
  return node.declarations.find(({ id }) => keyOf(id) === name)?.init
}

/** Only relative imports are followed. A bundler lets them leave out the extension, or write `.js`. */
function fileOf(specifier: string, { file }: SourceModule): string | undefined {
  if (!/^\.\.?\//.test(specifier)) return undefined
  const path = resolve(dirname(file), specifier)
  const stem = path.replace(/\.jsx?$/, '')
  return [path, `${stem}.ts`, `${stem}.tsx`, `${stem}.js`, `${stem}/index.ts`].find(isFile)
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}
