import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { build, type Plugin } from 'esbuild'
import { Failure } from '../failure.ts'
import { displayPath, type Project } from '../project.ts'
import type { Runtime } from '../runtimes.ts'
import { explainBuildFailure } from './failure.ts'
import { optionsFor } from './options.ts'
import { publicFiles } from './public-folder.ts'
import { tunings } from './tuning.ts'

export interface BundleSettings {
  runtime: Runtime
  outdir: string
  /** Packages that stay in `node_modules`. */
  external: string[]
}

export interface Bundle {
  /** The files to write, by absolute path. */
  files: Map<string, Uint8Array>
  /** The files to copy into the bundle's `public/`, by their paths below it. */
  publicFiles: Map<string, string>
}

/** Bundles an app whose manifest is current, with a chunk for each module that it loads on demand. */
export async function bundle(project: Project, settings: BundleSettings): Promise<Bundle> {
  const { runtime, outdir, external } = settings
  const main = join(project.app, 'main.ts')
  if (!existsSync(main)) {
    const shown = displayPath(project, main)
    throw new Failure(`There is no ${shown}. Create it, and default-export the app from it.`)
  }
  const found = publicFiles(runtime)
  const ownServer = join(project.app, 'server.ts')
  const server = existsSync(ownServer) ? ownServer : defaultServerName
  const options = optionsFor(runtime, external)
  const mode = process.env.WRANGLER_COMMAND === 'dev' ? 'development' : 'production'
  const tuning = tunings[runtime]
  const { outputFiles = [] } = await build({
    ...options,
    entryPoints: runtime === 'workers' ? { main } : { main, server },
    outdir: resolve(outdir),
    plugins: [defaultServer(main, found.size > 0), ...(options.plugins ?? [])],
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    banner: tuning ? { js: tuning.banner } : {},
    minify: true,
    write: false,
  }).catch(explainBuildFailure)
  const files = outputFiles.map((file): [string, Uint8Array] => [
    file.path,
    tuning && file.path.endsWith('.js') ? Buffer.from(tuning.edit(file)) : file.contents,
  ])
  // Node must be told that `.js` files are modules. Deno would stop reading the app's deno.json.
  if (runtime === 'node')
    files.push([resolve(outdir, 'package.json'), Buffer.from('{ "type": "module" }\n')])
  return { files: new Map(files), publicFiles: found }
}

const defaultServerName = 'dunder-server'

/** The entry that serves an app which has no `server.ts`. */
function defaultServer(main: string, hasPublicFiles: boolean): Plugin {
  const contents = `import { serve } from 'dunder/serve'
import app from ${JSON.stringify(main)}

const { env } = process
env.NODE_ENV ??= 'production'
const { hostname, port } = await serve(app, {
  public: ${hasPublicFiles ? "new URL('public', import.meta.url)" : false},
})
console.log(\`Listening on \${hostname}:\${port}\`)
`
  const namespace = defaultServerName
  return {
    name: namespace,
    setup(bundler) {
      bundler.onResolve({ filter: /^dunder-server$/ }, ({ path }) => ({ path, namespace }))
      bundler.onLoad({ filter: /^/, namespace }, () => ({ contents, resolveDir: dirname(main) }))
    },
  }
}
