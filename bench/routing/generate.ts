// Turns contenders' source into apps on disk, for every suite that needs one.
import { execFileSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { type BuildOptions, buildSync, type Metafile } from 'esbuild'
import type { Contender, Files } from './contenders.ts'
import type { AppSpec } from './workloads.ts'

export const repo = join(import.meta.dirname, '../..')
export const workFolder = join(repo, 'bench/.work')

/** Writes files into a fresh folder of bench/.work, and returns that folder. */
export function writeFiles(name: string, files: Files): string {
  const folder = join(workFolder, name)
  rmSync(folder, { recursive: true, force: true })
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true })
    writeFileSync(join(folder, file), `${content}\n`)
  }
  return folder
}

export function dunderBuild(cwd: string): void {
  const args = [join(repo, 'src/cli/main.ts'), 'build', '--precedence', 'static']
  execFileSync(process.execPath, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] })
}

/** Writes an app, builds its routes folder if it has one, and returns its entry. */
export function writeApp(name: string, files: Files): string {
  const folder = writeFiles(name, files)
  if (Object.keys(files).some((file) => file.startsWith('routes/'))) dunderBuild(folder)
  return join(folder, 'main.ts')
}

/** Each contender's entry for one app, in a folder that belongs to the suite. */
export function writeApps(
  suite: string,
  app: AppSpec,
  contenders: Record<string, Contender>,
  target: Parameters<Contender>[1] = 'process',
): Record<string, string> {
  const entries = Object.entries(contenders).map(([name, write]) => [
    name,
    writeApp(join(suite, app.name, name.toLowerCase().replace(/\W+/g, '-')), write(app, target)),
  ])
  return Object.fromEntries(entries)
}

/** Bundles an entry into bundle.mjs beside it, with the settings that wrangler gives esbuild. */
export function bundle(entry: string, options?: BuildOptions): { file: string; meta: Metafile } {
  const file = join(dirname(entry), 'bundle.mjs')
  const { metafile } = buildSync({
    entryPoints: { bundle: entry },
    outdir: dirname(file),
    outExtension: { '.js': '.mjs' },
    absWorkingDir: repo,
    tsconfig: join(repo, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
    target: 'es2024',
    conditions: ['workerd', 'worker', 'browser'],
    logLevel: 'error',
    ...options,
    metafile: true,
  })
  return { file, meta: metafile }
}
