import { readFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('../..', import.meta.url))
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
  version: string
  files: string[]
  exports: Record<string, string>
  devDependencies?: Record<string, string>
  /** The dev dependencies, in a copy that is a folder of an app. */
  testedWith?: Record<string, string>
}
const runsFromSource = extname(import.meta.url) === '.ts'

/** The copy of Dunder that this tool belongs to. */
export const ownPackage = {
  root,
  version: manifest.version,
  testedWith: manifest.devDependencies ?? manifest.testedWith ?? {},
  manifest,
  runsFromSource,
}

/** The file behind `dunder` or `dunder/…` in this copy: source in a checkout, `dist` once built. */
export function ownEntry(specifier: string): string | undefined {
  const built = manifest.exports[specifier.replace(/^dunder/, '.')]
  if (!built) return undefined
  return join(root, runsFromSource ? built.replace(/^\.\/dist(.*)\.js$/, 'src$1.ts') : built)
}

/** A module of this copy, by its path below `src/` without the extension. */
export function ownModule(path: string): string {
  return join(root, runsFromSource ? `src/${path}.ts` : `dist/${path}.js`)
}
