import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { isPublicPath } from '../../serve/public-path.ts'
import { Failure } from '../failure.ts'
import { type Runtime, wranglerConfig } from '../runtimes.ts'

const folder = 'public'

/** What wrangler reads for itself and never uploads. */
const wranglerFiles = ['.assetsignore', '_headers', '_redirects']

/**
 * The files of `public/` that a bundle must carry, by their paths below it. Workers need none, since
 * wrangler uploads the folder itself. It would take everything, so the folder is checked instead.
 */
export function publicFiles(runtime: Runtime): Map<string, string> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return new Map()
  const root = realpathSync(folder)
  const paths = [...pathsBelow(root, [], [root])]
  if (runtime === 'workers') {
    checkAssets(paths)
    return new Map()
  }
  return new Map(paths.filter(isPublicPath).map((names) => [join(...names), join(root, ...names)]))
}

/** The names that lead to each file, and to each hidden folder. `visited` holds the real folders on the way. */
function* pathsBelow(root: string, above: string[], visited: string[]): Generator<string[]> {
  for (const name of readdirSync(join(root, ...above))) {
    const names = [...above, name]
    const path = join(root, ...names)
    if (!isPublicPath(names)) yield names
    else if (existsSync(path)) {
      const real = realpathSync(path)
      if (visited.includes(real)) continue
      if (!isPublicPath(relative(root, real).split(sep))) {
        throw new Failure(
          `${[folder, ...names].join('/')} is a link to something that ${folder}/ does not serve. Copy the file in, or remove the link.`,
        )
      }
      const stats = statSync(real)
      if (stats.isDirectory()) yield* pathsBelow(root, names, [...visited, real])
      else if (stats.isFile()) yield names
    }
  }
}

function checkAssets(paths: string[][]): void {
  warnOfUnservedFolder()
  const hidden = paths.find(
    (names) => !isPublicPath(names) && !wranglerFiles.includes(names.join('/')),
  )
  const ignoreFile = join(folder, '.assetsignore')
  const ignored = existsSync(ignoreFile) ? readFileSync(ignoreFile, 'utf8') : ''
  if (!hidden || /^\.\*\s*$/m.test(ignored)) return
  throw new Failure(
    `wrangler would publish ${[folder, ...hidden].join('/')}. Put the lines ".*" and "!/.well-known" in ${folder}/.assetsignore.`,
  )
}

/** On Workers it is wrangler's config that has the folder served. */
export function warnOfUnservedFolder(): void {
  const config = wranglerConfig()
  if (!config || !existsSync(folder) || /\bassets\b/.test(config.text)) return
  console.warn(
    `Warning: ${folder}/ is not served. In ${config.file}, set assets.directory to "${folder}" and assets.html_handling to "none".\n`,
  )
}
