import { isBuiltin } from 'node:module'
import type { BuildOptions, Plugin } from 'esbuild'
import { ownEntry, ownPackage } from '../own-package.ts'
import type { Runtime } from '../runtimes.ts'

/** Each runtime's own modules, and the builds of packages that it would pick itself. */
const platforms: Record<Runtime, BuildOptions> = {
  workers: {
    platform: 'browser',
    conditions: ['workerd', 'worker'],
    external: ['cloudflare:*'],
    // wrangler uploads these as modules of their own.
    loader: { '.wasm': 'copy', '.bin': 'copy', '.txt': 'copy', '.html': 'copy', '.sql': 'copy' },
  },
  deno: { platform: 'node', conditions: ['deno'], external: ['npm:*', 'jsr:*'] },
  bun: { platform: 'node', conditions: ['bun'], external: ['bun', 'bun:*'] },
  node: { platform: 'node', conditions: [] },
}

/** What esbuild needs to make an app's code run on a runtime. `external` names packages to leave out. */
export function optionsFor(runtime: Runtime, external: string[] = []): BuildOptions {
  const platform = platforms[runtime]
  return {
    ...platform,
    external: [...(platform.external ?? []), ...external],
    bundle: true,
    splitting: true,
    format: 'esm',
    // No runtime has decorators or `using` in every version that Dunder supports.
    target: 'es2022',
    supported: { 'import-attributes': true },
    // Messages name classes and functions, and so do the apps' own errors.
    keepNames: true,
    sourcemap: true,
    // A route file's own name may hold characters that a module's URL cannot.
    chunkNames: 'chunks/[hash]',
    assetNames: 'chunks/[hash]',
    logLevel: 'silent',
    plugins: [
      outsideModules(external),
      ...(runtime === 'node' ? [nodeAdapter] : []),
      ...(ownPackage.runsFromSource ? [ownSource] : []),
    ],
  }
}

/**
 * Leaves Node's modules and the `external` packages to the runtime. An ES module has no `require`,
 * so each use of it for one of them becomes an import.
 */
function outsideModules(external: string[]): Plugin {
  const namespace = 'required'
  const nameOutside = (path: string): string | undefined => {
    if (path.startsWith('node:')) return path
    if (external.some((name) => path === name || path.startsWith(`${name}/`))) return path
    return isBuiltin(path) && path !== 'bun' ? `node:${path}` : undefined
  }
  return {
    name: 'outside-modules',
    setup(bundler) {
      bundler.onResolve({ filter: /^[\w@]/ }, ({ path, kind }) => {
        const name = nameOutside(path)
        if (!name) return undefined
        return kind === 'require-call' ? { path: name, namespace } : { path: name, external: true }
      })
      bundler.onLoad({ filter: /^/, namespace }, ({ path }) => ({
        contents: `import * as all from ${JSON.stringify(path)}\nmodule.exports = all.default ?? all`,
      }))
    },
  }
}

/** `dunder/serve` hides its adapter from bundlers. On Node it belongs in the bundle. */
const nodeAdapter: Plugin = {
  name: 'node-adapter',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]serve[\\/]node-adapter\.[jt]s$/ }, () => ({
      contents: "export const loadAdapter = () => import('@hono/node-server')",
    }))
  },
}

/** A checkout has no dist/, so the apps inside it get Dunder's source. */
const ownSource: Plugin = {
  name: 'own-source',
  setup(bundler) {
    bundler.onResolve({ filter: /^dunder(\/|$)/ }, ({ path, resolveDir }) => {
      const entry = resolveDir.startsWith(ownPackage.root.slice(0, -1)) && ownEntry(path)
      return entry ? { path: entry, sideEffects: false } : undefined
    })
  },
}
