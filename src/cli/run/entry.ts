import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { quote } from '../build/section.ts'

/**
 * Writes a module that lasts as long as this process, in a folder that only its user can read.
 * It is inside the project, so that `dunder/command` is the copy that the app imports.
 * `source` is given a function that spells a file as an import specifier.
 */
export function writeEntry(
  main: string,
  source: (specifier: (file: string) => string) => string,
): string {
  const folder = mkdtempSync(join(dirname(dirname(main)), '.dunder-run-'))
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }))
  const entry = join(folder, 'entry.ts')
  writeFileSync(join(folder, '.gitignore'), '*\n')
  writeFileSync(
    entry,
    source((file) => quote(relative(folder, file).replaceAll('\\', '/'))),
  )
  return entry
}
