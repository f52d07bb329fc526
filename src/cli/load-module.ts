import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, type Plugin } from 'esbuild'
import { Failure } from './failure.ts'
import { ownEntry } from './own-package.ts'

/**
 * Runs a module that imports the user's code in this process, to look at what it declares. It is bundled
 * first, since Node parses neither JSX nor decorators and has no `cloudflare:` or `bun:` modules.
 */
export async function loadSource<Exports>(contents: string): Promise<Exports> {
  const folder = mkdtempSync(join(tmpdir(), 'dunder-'))
  const outfile = join(folder, 'app.mjs')
  try {
    await build({
      stdin: { contents, resolveDir: process.cwd() },
      outfile,
      bundle: true,
      format: 'esm',
      platform: 'node',
      target: 'es2022',
      keepNames: true,
      logLevel: 'silent',
      banner: { js: requireShim },
      plugins: [ownCopy, platformStandIns],
    })
    return (await import(pathToFileURL(outfile).href)) as Exports
  } catch (error) {
    throw new Failure(`The app could not be loaded: ${(error as Error).message}`)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** The default export of one of the user's files. */
export async function loadDefault<Default>(file: string): Promise<Default> {
  const source = `export { default } from ${JSON.stringify(file)}`
  return (await loadSource<{ default: Default }>(source)).default
}

const requireShim = `const require = (await import('node:module')).createRequire(import.meta.url)`

/** Makes the app share this tool's copy of Dunder, so that classes and symbols are the same. */
const ownCopy: Plugin = {
  name: 'own-copy',
  setup(bundler) {
    bundler.onResolve({ filter: /^dunder(\/|$)/ }, ({ path }) => {
      const entry = ownEntry(path)
      return entry ? { path: pathToFileURL(entry).href, external: true } : undefined
    })
  },
}

// Every name imported from it can be read, called or extended. The names are served from a
// prototype because a bundle copies a CommonJS module's own names, and these are not known.
const standIn = `
  const get = (target, key) => key === 'prototype' ? target.prototype
    : key === 'then' || key === '__esModule' ? undefined
    : key === Symbol.toPrimitive ? () => '' : anything()
  const anything = () => new Proxy(function () {}, { get, apply: anything })
  module.exports = Object.create(new Proxy({}, { get }))`

const platformStandIns: Plugin = {
  name: 'platform-stand-ins',
  setup(bundler) {
    const namespace = 'stand-in'
    bundler.onResolve({ filter: /^(cloudflare:|bun(:|$)|jsr:|npm:|node:sqlite$)/ }, ({ path }) => ({
      path,
      namespace,
    }))
    bundler.onLoad({ filter: /^/, namespace }, () => ({ contents: standIn }))
  },
}
