import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, type Plugin } from 'esbuild'
import { Failure } from './failure.ts'
import { ownEntry, ownModule } from './own-package.ts'
import { platformGlobals, platformModules } from './platform-stand-ins.ts'

/**
 * Runs a module that imports the user's code in this process, to look at what it declares. It is bundled
 * first, since Node parses neither JSX nor decorators and has no `cloudflare:` or `bun:` modules.
 */
export async function loadSource<Exports>(contents: string): Promise<Exports> {
  const folder = mkdtempSync(join(tmpdir(), 'dunder-'))
  const outfile = join(folder, 'app.mjs')
  try {
    writeFileSync(outfile, await bundle(contents))
    return (await importQuietly(outfile)) as Exports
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

const globalNames = Object.keys(platformGlobals)

async function bundle(contents: string): Promise<string> {
  const standIns = pathToFileURL(ownModule('cli/platform-stand-ins')).href
  const banner = [
    `const require = (await import('node:module')).createRequire(import.meta.url)`,
    `const __platform = await import(${JSON.stringify(standIns)})`,
    ...globalNames.map((name) => `const __standIn_${name} = __platform.platformGlobals.${name}()`),
  ]
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    outfile: 'app.mjs',
    write: false,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'es2022',
    keepNames: true,
    logLevel: 'silent',
    banner: { js: `${banner.join(';\n')};` },
    define: {
      ...Object.fromEntries(globalNames.map((name) => [name, `__standIn_${name}`])),
      'import.meta.env': 'process.env',
    },
    plugins: [standInModules, ownCopy],
  })
  const code = outputFiles.find(({ path }) => path.endsWith('.mjs'))?.text ?? ''
  // Code that asks which runtime it is on gets the true answer, and so takes a way that works here.
  return code.replace(/typeof __standIn_(\w+)\b(?![.[]|\?\.)/g, 'typeof globalThis.$1')
}

/** The standard output is for what the tool prints, so a line such as "Listening on…" goes elsewhere. */
async function importQuietly(file: string): Promise<unknown> {
  const { log, info, error } = console
  Object.assign(console, { log: error, info: error })
  try {
    return await import(pathToFileURL(file).href)
  } finally {
    Object.assign(console, { log, info })
  }
}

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

const standInModules: Plugin = {
  name: 'stand-in-modules',
  setup(bundler) {
    const namespace = 'stand-in'
    const contents = 'module.exports = __platform.moduleStandIn()'
    bundler.onResolve({ filter: platformModules }, ({ path }) => ({ path, namespace }))
    bundler.onLoad({ filter: /^/, namespace }, () => ({ contents }))
  },
}
