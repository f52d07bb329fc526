// What the build reads from a file's syntax, without running it.
import type { Class, Node, Program } from '@babel/types'
import { verbs } from '../../core/verbs.ts'
import { isFunction } from './syntax.ts'

/** What a module exports by default: a declaration, an expression, or the specifier of a re-export. */
export function defaultExportOf(program: Program): Node | undefined {
  for (const statement of program.body) {
    if (statement.type === 'ExportDefaultDeclaration')
      return declarationOf(statement.declaration, program)
    if (statement.type !== 'ExportNamedDeclaration') continue
    const specifier = statement.specifiers.find(({ exported }) => nameOf(exported) === 'default')
    if (!specifier) continue
    const isLocal = specifier.type === 'ExportSpecifier' && !statement.source
    return isLocal ? declarationOf(specifier.local, program) : specifier
  }
  return undefined
}

/** The class that a module exports by default, if it is written in that module. */
export function defaultClassOf(program: Program | undefined): Class | undefined {
  const exported = program && defaultExportOf(program)
  return exported?.type === 'ClassDeclaration' || exported?.type === 'ClassExpression'
    ? exported
    : undefined
}

/** The path in `class … extends Base<'/path'>`. */
export function pathLiteral({ superTypeParameters }: Class): string | undefined {
  const [type] =
    superTypeParameters && 'params' in superTypeParameters ? superTypeParameters.params : []
  if (type?.type !== 'TSLiteralType' || type.literal.type !== 'StringLiteral') return undefined
  return type.literal.value.normalize()
}

export function hasOtherBase({ superClass }: Class): boolean {
  return superClass ? nameOf(superClass) !== 'HttpController' : false
}

export function methodNames({ body }: Class): string[] {
  return body.body.flatMap((member) =>
    member.type === 'ClassMethod' && !member.computed ? (nameOf(member.key) ?? []) : [],
  )
}

/** The verbs that a class has only as fields. They are never dispatched. */
export function verbFields(Class: Class): string[] {
  if (hasOtherBase(Class)) return []
  const fields = Class.body.body.flatMap((member) =>
    member.type === 'ClassProperty' && !member.static && member.value && isFunction(member.value)
      ? (nameOf(member.key) ?? [])
      : [],
  )
  const methods = methodNames(Class)
  return verbs
    .map((verb) => verb.toLowerCase())
    .filter((name) => fields.includes(name) && !methods.includes(name))
}

/** The class that a name stands for, or else the node itself. */
function declarationOf(node: Node, { body }: Program): Node {
  if (node.type !== 'Identifier') return node
  const declared = body
    .map((each) => (each.type === 'ExportNamedDeclaration' ? each.declaration : each))
    .find((each) => each?.type === 'ClassDeclaration' && each.id?.name === node.name)
  return declared ?? node
}

function nameOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name
  return node.type === 'StringLiteral' ? node.value : undefined
}
