import { spawnSync } from 'node:child_process'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { repo } from './server.ts'

/**
 * Type-checks files or folders as one program with the project's settings, and returns what the
 * compiler said: the empty string when all is well. Mark expected errors with `@ts-expect-error`.
 */
export function typeCheck(...paths) {
  const config = join(repo, `tsconfig.${crypto.randomUUID()}.work.json`)
  const compilerOptions = { noUnusedLocals: false, erasableSyntaxOnly: false }
  writeFileSync(
    config,
    JSON.stringify({ extends: './tsconfig.json', compilerOptions, include: paths, exclude: [] }),
  )
  try {
    const tsc = join(repo, 'node_modules/typescript/bin/tsc')
    const { stdout, stderr, status } = spawnSync(process.execPath, [tsc, '--project', config], {
      cwd: repo,
      encoding: 'utf8',
    })
    return stdout + stderr || (status === 0 ? '' : `tsc ended with ${status}`)
  } finally {
    rmSync(config)
  }
}
