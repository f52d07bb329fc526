import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { build } from '../build/build.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { readProject } from '../project.ts'
import { chooseRuntime, runtimeOption } from '../runtimes.ts'
import { appFiles } from '../scaffold/app-template.ts'
import { explainFileErrors } from '../scaffold/file-errors.ts'

const command: Command = {
  arguments: '<dir>',
  description: 'Write a new app into an empty folder',
  options: { runtime: { ...runtimeOption, description: 'The runtime (workers)' } },
  async run({ runtime: named = 'workers' }, [folder, ...rest]) {
    if (!folder || rest.length) throw new Failure('Name one folder, as in: dunder new my-app', 2)
    const runtime = chooseRuntime({ runtime: named })
    explainFileErrors(folder, () => {
      assertEmpty(folder)
      for (const [path, content] of appFiles(nameOf(folder), runtime)) {
        mkdirSync(dirname(join(folder, path)), { recursive: true })
        writeFileSync(join(folder, path), content, { flag: 'wx' })
      }
    })
    const steps = resolve(folder) === process.cwd() ? [] : [`cd ${forShell(folder)}`]
    process.chdir(folder)
    build(readProject({}))
    console.log(`A new app for ${runtime} is in ${process.cwd()}. Next:\n`)
    for (const step of [...steps, 'npm install', 'npm start']) console.log(`  ${step}`)
    return undefined
  },
}

function assertEmpty(folder: string): void {
  const stats = statSync(folder, { throwIfNoEntry: false })
  if (!stats) return
  if (!stats.isDirectory()) throw new Failure(`${folder} is a file. Name a new or empty folder.`)
  const found = readdirSync(folder).find((name) => name !== '.git' && name !== '.DS_Store')
  if (found) throw new Failure(`${folder} already holds ${found}. Name a new or empty folder.`)
}

/** A name that both npm and Workers accept: at most 63 lower-case letters, digits and hyphens. */
function nameOf(folder: string): string {
  const plain = basename(resolve(folder)).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
  const words = plain.match(/[a-z\d]+/g) ?? ['app']
  return words.join('-').slice(0, 63).replace(/-$/, '')
}

function forShell(path: string): string {
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`
}

export default command
