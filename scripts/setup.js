// Installs the dependencies when they are absent or older than the lock file.
// It runs on the machine's own Node, before the Node that the project pins has been installed.
import { execSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'

const inRoot = (path) => new URL(`../${path}`, import.meta.url)
const stamp = inRoot('node_modules/.installed-lock')
const wanted = createHash('sha256')
  .update(readFileSync(inRoot('package-lock.json')))
  .digest('hex')

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  console.error('Installing the dependencies…')
  // Over an existing tree `npm ci` would delete the Node that may be running this script.
  const command = existsSync(inRoot('node_modules')) ? 'npm install --no-save' : 'npm ci'
  execSync(`${command} --include=dev --no-dry-run --no-audit --no-fund --loglevel=error`, {
    cwd: inRoot(''),
    // The standard output belongs to the command that asked for the set-up.
    stdio: ['ignore', process.stderr, process.stderr],
    env: { ...process.env, DUNDER_SETUP: 'true' },
  })
  writeFileSync(stamp, wanted)
}
