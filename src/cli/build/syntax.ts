import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type * as Babel from '@babel/parser'
import type { Function as FunctionNode, Node, Program } from '@babel/types'

/** Text to stand in place of a range of the source. */
export interface Edit {
  start: number
  end: number
  text: string
}

/** The syntax tree of a module, or `undefined` if it has a syntax error. */
export function parseModule(source: string, file: string): Program | undefined {
  // Loaded here, so that a command that reads no source does not wait for it.
  const { parse } = createRequire(import.meta.url)('@babel/parser') as typeof Babel
  const plugins: Babel.ParserPlugin[] = ['typescript', 'decorators', 'decoratorAutoAccessors']
  if (file.endsWith('x')) plugins.push('jsx')
  try {
    const options = { plugins, attachComment: false, createImportExpressions: true }
    return parse(source, { sourceType: 'module', ...options }).program
  } catch {
    return undefined
  }
}

export function parseFile(file: string): Program | undefined {
  return parseModule(readFileSync(file, 'utf8'), file)
}

/** A node and those below it, parents first, without going into any that `isOpaque`. */
export function nodesOf(root: Node, isOpaque: (node: Node) => boolean = () => false): Node[] {
  const nodes = [root]
  for (const node of nodes) {
    if (isOpaque(node)) continue
    for (const child of Object.values(node).flat()) if (child?.type) nodes.push(child)
  }
  return nodes
}

export function isFunction(node: Node): node is FunctionNode {
  return 'params' in node && 'body' in node
}

export function rangeOf({ start, end }: Node): { start: number; end: number } {
  return { start: start as number, end: end as number }
}

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text }
}

/** Edits at one place are made in the order given. One inside a range that is replaced is dropped. */
export function applyEdits(source: string, edits: Edit[]): string {
  let result = ''
  let at = 0
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    if (start < at) continue
    result += source.slice(at, start) + text
    at = end
  }
  return result + source.slice(at)
}
