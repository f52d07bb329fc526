import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { afterAll, expect } from 'vitest'
import { repo } from '../support/server.ts'

/** The environment of a user's shell: the machine's own Node, and none of this checkout's tools. */
export const shell = {
  NO_COLOR: '1',
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
}

/** Runs a command as a user would, and gives `{ status, stdout, output }`. */
export function attempt(cwd, command, ...args) {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...shell }, maxBuffer: 2 ** 26 }
    execFile(command, args, options, (error, stdout, stderr) =>
      resolve({
        status: error ? (error.code ?? error.signal) : 0,
        stdout,
        output: stdout + stderr,
      }),
    )
  })
}

/** Runs a command that must succeed, and gives its standard output. */
export async function run(cwd, ...command) {
  const { status, stdout, output } = await attempt(cwd, ...command)
  expect(status, `${command.join(' ')}\n${output}`).toBe(0)
  return stdout
}

export function install(cwd, ...packages) {
  return run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages)
}

/** A folder for one test file, outside the checkout, so that nothing in it resolves to here. */
export function outsideFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'dunder-package-')))
  afterAll(() => rmSync(folder, { recursive: true, force: true }), 180_000)
  return folder
}

/** Runs `npm pack` on a copy of the checkout, since it writes dist/, and gives its report. */
export async function packCheckout(folder) {
  const copy = join(folder, 'checkout')
  const names = ['src', 'scripts', 'schemas', 'templates', 'app', 'docs', 'README.md', 'LICENSE']
  const settings = ['package.json', 'tsconfig.json', 'tsconfig.build.json', '.gitignore']
  for (const name of [...names, ...settings]) {
    cpSync(join(repo, name), join(copy, name), { recursive: true })
  }
  symlinkSync(join(repo, 'node_modules'), join(copy, 'node_modules'))
  const report = await run(copy, 'npm', 'pack', '--json', '--foreground-scripts=false')
  const [{ filename, files }] = Object.values(JSON.parse(report))
  return { tarball: join(copy, filename), paths: files.map(({ path }) => path) }
}
