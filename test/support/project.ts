import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { onTestFinished } from 'vitest'
import { cli, repo } from './server.ts'

/** Writes files into a folder that lasts for one test. It is inside the checkout, so imports resolve. */
export function projectOf(files) {
  mkdirSync(join(repo, '.work'), { recursive: true })
  const root = mkdtempSync(join(repo, '.work/project-'))
  onTestFinished(() => rmSync(root, { recursive: true, force: true }))
  const write = (name, content = '') => {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
  for (const [name, content] of Object.entries(files)) write(name, content)
  const dunder = (...args) =>
    spawnSync(process.execPath, [cli, ...args], { cwd: root, encoding: 'utf8' })
  return { root, write, dunder }
}
