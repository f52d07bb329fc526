import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { bundle, repo, writeApp } from '../routing/generate.ts'

/** The most that a page may load of the client before it asks for events, minified and gzipped. */
export const budget = 2200

/** A browser's entry that takes its types from an app with a route file and a group. */
const page = {
  'routes/index.ts': `import { HttpController } from 'dunder'
export default class extends HttpController<'/'> { get() { return 'server secret' } }`,
  'routes/api.routes.ts': `import { defineRoutes } from 'dunder/routing'
export default defineRoutes((router) => { router.get('/', () => 'server secret') })`,
  'main.ts': `import { createClient } from 'dunder/client'
import type { Api } from './routes.gen.ts'
export default createClient<Api>`,
}

export interface ClientWeight {
  /** The entry's path. */
  file: string
  /** The bytes of the chunks that load with the page. */
  gzipped: number
  /** The bytes of those that load on demand. */
  deferred: number
  /** The source files that are in any chunk. */
  sources: string[]
}

export function weighClient(name: string): ClientWeight {
  const { file, meta } = bundle(writeApp(name, page), { minify: true, splitting: true })
  const chunks = Object.entries(meta.outputs).map(([path, { entryPoint, inputs }]) => ({
    isDeferred: !!entryPoint && join(repo, path) !== file,
    bytes: gzipSync(readFileSync(join(repo, path)), { level: 9 }).length,
    sources: Object.keys(inputs).filter((source) => inputs[source]?.bytesInOutput),
  }))
  const total = (isDeferred: boolean): number =>
    chunks.reduce((sum, chunk) => (chunk.isDeferred === isDeferred ? sum + chunk.bytes : sum), 0)
  const sources = chunks.flatMap((chunk) => chunk.sources)
  return { file, gzipped: total(false), deferred: total(true), sources }
}
