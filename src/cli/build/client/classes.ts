import type { Class, ClassMethod } from '@babel/types'
import { follow, type Located } from './declarations.ts'

/** A route that one method of a class answers. */
export interface ClassRoute {
  methods: string[]
  pattern: string
  /** The name of the class's method. */
  method: string
}

/** A class and those of its bases that are in the app's own files, the class first. */
export function lineageOf(start: Located | undefined): Located<Class>[] {
  const lineage: Located<Class>[] = []
  for (let at = start; isClass(at) && !lineage.some(isSame(at)); ) {
    lineage.push(at)
    const { node, module }: Located<Class> = at
    at = node.superClass ? follow({ node: node.superClass, module }) : undefined
  }
  return lineage
}

export function instanceMethods({ body }: Class): ClassMethod[] {
  return body.body
    .filter((member) => member.type === 'ClassMethod')
    .filter((member) => member.kind === 'method' && !member.static && !member.computed)
}

function isClass(code: Located | undefined): code is Located<Class> {
  return code?.node.type === 'ClassDeclaration' || code?.node.type === 'ClassExpression'
}

/** A file is parsed anew each time that it is reached, so its nodes are told apart by their place. */
function isSame(one: Located): (other: Located) => boolean {
  return ({ node, module }) => module.file === one.module.file && node.start === one.node.start
}
