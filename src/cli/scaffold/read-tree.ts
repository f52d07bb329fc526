import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'

/** The files at and below a folder, by their paths from it. */
export function readTree(folder: string): Map<string, Buffer> {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  )
  return new Map(paths.map((path) => [path, readFileSync(join(folder, path))]))
}
