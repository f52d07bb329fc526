import { spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Failure } from '../failure.ts'
import { ownPackage } from '../own-package.ts'
import { readTree } from './read-tree.ts'

/**
 * This copy of Dunder as a tarball. An app that linked to the copy instead would break when it
 * moved, and would load a second Hono from beside it.
 */
export function packSelf(): Uint8Array {
  return withStagedPackage((stage) => {
    // The dot keeps a --prefix that the calling npm exported from choosing another package.
    run('npm', ['pack', '.', '--pack-destination=.', '--no-dry-run'], stage)
    return readFileSync(join(stage, `dunder-${ownPackage.version}.tgz`))
  })
}

/** This copy of Dunder as the files of a folder, which Deno reads as the app's own code. */
export function unpackedSelf(): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>(withStagedPackage(readTree))
  for (const [path, content] of files) {
    // Outside node_modules, Deno takes the name in a declaration's import as it is written.
    if (path.endsWith('.d.ts'))
      files.set(
        path,
        String(content).replace(
          /((?:from |import ?\(?)['"]\.[^'"]*?)(?:\.d)?\.ts(?=['"])/g,
          '$1.d.ts',
        ),
      )
  }
  // A folder's dev dependencies would be installed with the app's.
  const { manifest, testedWith } = ownPackage
  const trimmed = {
    ...manifest,
    scripts: undefined,
    devDependencies: undefined,
    overrides: undefined,
    allowScripts: undefined,
    testedWith,
  }
  return files.set('package.json', `${JSON.stringify(trimmed, null, 2)}\n`)
}

function withStagedPackage<Result>(use: (stage: string) => Result): Result {
  const stage = mkdtempSync(join(tmpdir(), 'dunder-'))
  try {
    stagePackage(stage)
    return use(stage)
  } finally {
    rmSync(stage, { recursive: true, force: true })
  }
}

function stagePackage(stage: string): void {
  const { root, manifest, runsFromSource } = ownPackage
  for (const name of [...manifest.files, 'README.md', 'LICENSE']) {
    // A checkout's dist/ may be missing or older than the source that is running.
    if (name === 'dist' && runsFromSource) {
      run(process.execPath, [join(root, 'scripts/build.js'), name], stage)
    } else cpSync(join(root, name), join(stage, name), { recursive: true })
  }
  const built = { ...manifest, scripts: undefined }
  writeFileSync(join(stage, 'package.json'), `${JSON.stringify(built, null, 2)}\n`)
}

function run(program: string, args: string[], cwd: string): void {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && program === 'npm'
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd, shell })
  if (status === 0) return
  const cause = error ? `${program} did not start (${error.message}).` : `${stdout}${stderr}`
  throw new Failure(`Dunder could not pack itself for the new app.\n${cause}`)
}
