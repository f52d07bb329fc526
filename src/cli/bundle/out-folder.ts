import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { Failure } from '../failure.ts'
import type { Bundle } from './bundle.ts'

/** The file that marks a folder as ours to empty. */
const marker = '.dunder-bundle'

/** Throws unless the folder is missing, empty, or holds an earlier bundle. */
export function assertReplaceable(folder: string): void {
  const stats = statSync(folder, { throwIfNoEntry: false })
  if (!stats) return
  if (!stats.isDirectory()) throw new Failure(`${folder} is a file. Name a folder with --outdir.`)
  if (existsSync(join(folder, marker))) return
  const found = readdirSync(folder).find((name) => !name.startsWith('.'))
  if (!found) return
  throw new Failure(
    `${folder} holds ${found}, which dunder bundle did not write. Empty it, or name another folder with --outdir.`,
  )
}

/** Replaces the earlier bundle. A chunk that was left behind would be uploaded with the rest. */
export function writeBundle(folder: string, { files, publicFiles }: Bundle): void {
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, marker), 'dunder bundle replaces the files in this folder.\n')
  for (const name of ['chunks', 'public', 'package.json', 'server.js', 'server.js.map'])
    rmSync(join(folder, name), { recursive: true, force: true })
  for (const [path, content] of files) writeFileSync(withFolder(path), content)
  for (const [path, source] of publicFiles)
    copyFileSync(source, withFolder(join(folder, 'public', path)))
}

function withFolder(file: string): string {
  mkdirSync(dirname(file), { recursive: true })
  return file
}
