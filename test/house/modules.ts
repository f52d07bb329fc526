import { readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { parse } from '@babel/parser'
import { repo } from '../support/server.ts'

const { exports } = JSON.parse(readFileSync(join(repo, 'package.json'), 'utf8'))

/** Each entry point's specifier, with its file below src/ or dist/, without the extension. */
export const entryPoints = Object.entries(exports)
  .filter(([, file]) => file.endsWith('.js'))
  .map(([key, file]) => [`dunder${key.slice(1)}`, file.slice('./dist/'.length, -'.js'.length)])

/** The TypeScript files below a folder, by their paths from it. */
export function readTree(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => /\.tsx?$/.test(path))
  return Object.fromEntries(
    paths.sort().map((path) => [path, readFileSync(join(folder, path), 'utf8')]),
  )
}

export function parseFile(path, source) {
  const typescript = ['typescript', { dts: path.endsWith('.d.ts') }]
  const plugins = path.endsWith('.tsx') ? [typescript, 'jsx'] : [typescript]
  const options = { createImportExpressions: true, attachComment: false, errorRecovery: true }
  return parse(source, { sourceType: 'module', plugins, ...options })
}

/** A syntax node and every node within it, except those that `skips` names. */
export function* nodesOf(node, skips = () => false) {
  if (skips(node)) return
  yield node
  for (const child of Object.values(node).flat()) {
    if (typeof child?.type === 'string') yield* nodesOf(child, skips)
  }
}

/** The file that a specifier names from another; a package's name is given back as it is. */
export function resolveFrom(path, specifier) {
  return specifier.startsWith('.') ? posix.join(posix.dirname(path), specifier) : specifier
}

/** Every import of some files, static or dynamic, as `{ from, to, typeOnly }`. */
export function importsOf(files) {
  return Object.entries(files).flatMap(([from, source]) =>
    [...nodesOf(parseFile(from, source).program)].flatMap((node) => {
      const isInType = node.type === 'TSImportType'
      const specifier = (isInType ? node.argument : node.source)?.value
      if (typeof specifier !== 'string') return []
      const typeOnly = isInType || (node.importKind ?? node.exportKind) === 'type'
      return { from, to: resolveFrom(from, specifier), typeOnly }
    }),
  )
}
