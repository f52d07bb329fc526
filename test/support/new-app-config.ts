import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { cli, repo } from './server.ts'

/** Gives a project the wrangler settings of a new app, and the `dunder` command that they call. */
export function useNewAppConfig(root) {
  for (const folder of ['public', 'node_modules/.bin'])
    mkdirSync(join(root, folder), { recursive: true })
  for (const name of ['wrangler.toml', 'public/.assetsignore']) {
    const text = readFileSync(join(repo, 'templates/workers', name), 'utf8')
    writeFileSync(join(root, name), text.replace('{{name}}', 'shop'))
  }
  writeFileSync(join(root, 'package.json'), '{ "type": "module" }')
  const script = `#!/bin/sh\nexec "${process.execPath}" "${cli}" "$@"\n`
  writeFileSync(join(root, 'node_modules/.bin/dunder'), script, { mode: 0o755 })
}
