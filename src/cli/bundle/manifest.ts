import { readFileSync, realpathSync } from 'node:fs'
import { basename } from 'node:path'
import type { Plugin } from 'esbuild'

/**
 * Writes the manifest's `load` functions as methods. To keep the name of an arrow function, esbuild
 * defines a property on it at start-up, and the manifest has one for every route.
 */
export function plainLoaders(manifest: string): Plugin {
  const filter = new RegExp(`${basename(manifest).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}$`)
  const loader = /\bload: \(\)(?:: \w+)? => (import\('(?:[^'\\]|\\.)*'\))(?= \})/g
  return {
    name: 'plain-loaders',
    setup(bundler) {
      bundler.onLoad({ filter }, ({ path }) => {
        if (path !== realpathSync(manifest)) return undefined
        return {
          contents: readFileSync(path, 'utf8').replace(loader, 'load() { return $1 }'),
          loader: 'ts',
        }
      })
    },
  }
}
