import { relative, resolve } from 'node:path'
import type { Node, Program } from '@babel/types'
import { quote } from '../section.ts'
import { type Edit, nodesOf, rangeOf } from '../syntax.ts'

/** The edits that let a copy of a module stand in another folder, beside its original. */
export function relocate(program: Program, from: string, to: string): Edit[] {
  return nodesOf(program).flatMap((node) => {
    // The original's augmentations hold already, and a second set could clash with them.
    if (node.type === 'TSModuleDeclaration' && isAugmentation(node)) {
      return { ...rangeOf(node), text: ';' }
    }
    const specifier = specifierOf(node)
    if (specifier?.type !== 'StringLiteral' || !/^\.\.?(?:\/|$)/.test(specifier.value)) return []
    const path = relative(to, resolve(from, specifier.value)).replaceAll('\\', '/')
    return { ...rangeOf(specifier), text: quote(path.startsWith('..') ? path : `./${path}`) }
  })
}

function isAugmentation({ id, kind }: Node & { type: 'TSModuleDeclaration' }): boolean {
  return id.type === 'StringLiteral' || kind === 'global'
}

function specifierOf(node: Node): Node | null | undefined {
  if (node.type === 'TSImportType') return node.argument
  return 'source' in node ? node.source : undefined
}
