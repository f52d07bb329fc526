import { readdirSync, realpathSync, statSync } from 'node:fs'
import { join } from 'node:path'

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
      const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry
      const leadsBack =
        entry.isSymbolicLink() &&
        target &&
        join(realpathSync(folder), '/').startsWith(join(realpathSync(path), '/'))
      return target && !leadsBack ? { name: entry.name, path, isFolder: target.isDirectory() } : []
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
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
