import { existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs'
import { dirname, join } from 'node:path'

export interface Entry {
  name: string
  path: string
  isFolder: boolean
}

export const sourceExtension = /\.(?:[jt]sx?|m[jt]s)$/

// `.well-known` is the one dot folder that belongs in URLs; the others are tools' litter.
const ignored = /^\.(?!well-known$)|^__.+__$|\.test\.[^.]+$|\.d\.m?ts$|^node_modules$/

/** What a folder holds that could be part of the app, in an order that no machine changes. */
export function readFolder(folder: string): Entry[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return []
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !ignored.test(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name)
      const target = entry.isSymbolicLink() ? followLink(path) : entry
      return target ? { name: entry.name, path, isFolder: target.isDirectory() } : []
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
}

/** What a link points to, unless that is nothing or a folder that the way here came through. */
function followLink(link: string): Stats | undefined {
  if (!existsSync(link)) return undefined
  const target = realpathSync(link)
  for (let below = link; dirname(below) !== below; below = dirname(below)) {
    if (join(realpathSync(dirname(below)), '/').startsWith(join(target, '/'))) return undefined
  }
  return statSync(target)
}

/** The source files at and below a folder, by their path from it without the extension. */
export function sourcesBelow(folder: string): Map<string, string> {
  const found = new Map<string, string>()
  for (const { name, path, isFolder } of readFolder(folder)) {
    if (name.startsWith('_')) continue
    if (isFolder)
      for (const [below, file] of sourcesBelow(path)) found.set(`${name}/${below}`, file)
    else if (sourceExtension.test(name)) found.set(name.replace(sourceExtension, ''), path)
  }
  return found
}
