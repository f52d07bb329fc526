// Installs the dependencies when they are absent or older than the lock file.
// It runs on the machine's own Node, before the Node that the project pins has been installed.
import { execSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'

const stamp = 'node_modules/.installed-lock'
const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex')

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  // Over an existing tree `npm ci` would delete the Node that may be running this script.
  const command = existsSync('node_modules') ? 'npm install --no-save' : 'npm ci'
  execSync(`${command} --include=dev --no-audit --no-fund --loglevel=error`, { stdio: 'inherit' })
  writeFileSync(stamp, wanted)
}
