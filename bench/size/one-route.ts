import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { type Files, routeFiles } from '../routing/contenders.ts'
import { bundle, writeApp } from '../routing/generate.ts'

/** A tripwire for a one-route app, minified and gzipped, Hono included. It is not a goal. */
export const budget = 33 * 1024

export const oneRouteApp = routeFiles({ '/': `get() { return 'Hello' }` })

export interface Weight {
  /** The bundle's path. */
  file: string
  minified: number
  gzipped: number
  /** The minified bytes that each source file adds, the largest first. */
  modules: [path: string, bytes: number][]
}

export function weigh(name: string, files: Files): Weight {
  const { file, meta } = bundle(writeApp(name, files), { minify: true })
  const code = readFileSync(file)
  const modules = Object.values(meta.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .map(([path, { bytesInOutput }]): [string, number] => [path, bytesInOutput])
    .filter(([, bytes]) => bytes > 0)
    .sort(([, a], [, b]) => b - a)
  return { file, minified: code.length, gzipped: gzipSync(code, { level: 9 }).length, modules }
}
