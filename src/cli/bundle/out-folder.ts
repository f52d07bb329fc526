import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { Failure } from '../failure.ts'
import type { Bundle } from './bundle.ts'

/** It makes Node read `.js` as modules wherever the folder is copied, and marks the folder as ours to empty. */
const packageJson = `${JSON.stringify({ type: 'module', generator: 'dunder bundle' })}\n`

/** Throws unless the folder is missing, empty, or holds an earlier bundle. */
export function assertReplaceable(folder: string): void {
  const stats = statSync(folder, { throwIfNoEntry: false })
  if (!stats) return
  if (!stats.isDirectory()) throw new Failure(`${folder} is a file. Name a folder with --outdir.`)
  const marker = join(folder, 'package.json')
  if (existsSync(marker) && readFileSync(marker, 'utf8').includes('"generator":"dunder bundle"'))
    return
  const found = readdirSync(folder).find((name) => !name.startsWith('.'))
  if (!found) return
  throw new Failure(
    `${folder} holds ${found}, which dunder bundle did not write. Empty it, or name another folder with --outdir.`,
  )
}

/** Replaces the earlier bundle. A chunk that was left behind would be uploaded with the rest. */
export function writeBundle(folder: string, { files, publicFiles }: Bundle): void {
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, 'package.json'), packageJson)
  for (const name of ['chunks', 'public', 'server.js', 'server.js.map'])
    rmSync(join(folder, name), { recursive: true, force: true })
  for (const [path, content] of files) writeFileSync(withFolder(path), content)
  for (const [path, source] of publicFiles)
    copyFileSync(source, withFolder(join(folder, 'public', path)))
}

function withFolder(file: string): string {
  mkdirSync(dirname(file), { recursive: true })
  return file
}
