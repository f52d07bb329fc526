// Installs what the examples need into examples/node_modules, with a build of this checkout's Dunder.
// It skips what is up to date, and several processes may run it at once.
import { execFileSync, execSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'

const examples = fileURLToPath(new URL('.', import.meta.url))
const repo = join(examples, '..')
const options = { cwd: examples, stdio: 'inherit' }
const npm = (command) =>
  execSync(`npm ${command} --no-dry-run --no-audit --no-fund --loglevel=error`, options)

await waitForTurn(join(examples, '.work'))

whenChanged('.installed-lock', ['examples/package-lock.json'], () => npm('ci --prefer-offline'))

// Dunder is left out of the lock file, which would otherwise change with each of its dependencies.
const sources = ['src', 'schemas', 'scripts'].flatMap(filesIn)
whenChanged('.built-source', ['package.json', 'package-lock.json', ...sources], () => {
  const dunder = join(examples, 'node_modules/dunder')
  fs.rmSync(dunder, { recursive: true, force: true })
  execFileSync(process.execPath, [join(repo, 'scripts/build.js'), join(dunder, 'dist')], options)
  for (const name of ['package.json', 'schemas']) {
    fs.cpSync(join(repo, name), join(dunder, name), { recursive: true })
  }
  // This links the `dunder` command.
  npm('rebuild dunder')
})

/** Does some work, unless it has been done for these files as they are. */
function whenChanged(stampName, files, work) {
  const stamp = join(examples, 'node_modules', stampName)
  const hash = createHash('sha256')
  for (const file of files) hash.update(file).update(fs.readFileSync(join(repo, file)))
  const wanted = hash.digest('hex')
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === wanted) return
  fs.rmSync(stamp, { force: true })
  work()
  fs.writeFileSync(stamp, wanted)
}

function filesIn(folder) {
  return fs
    .readdirSync(join(repo, folder), { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => fs.statSync(join(repo, path)).isFile())
    .sort()
}

/** Takes a lock until this process exits. The lock of a process that was killed is taken over. */
async function waitForTurn(folder) {
  const lock = join(folder, 'setup.pid')
  fs.mkdirSync(folder, { recursive: true })
  for (;;) {
    try {
      fs.writeFileSync(lock, `${process.pid}`, { flag: 'wx' })
      return process.once('exit', () => fs.rmSync(lock, { force: true }))
    } catch (error) {
      if (error.code !== 'EEXIST') throw error
    }
    if (isAbandoned(lock)) fs.rmSync(lock, { force: true })
    else await setTimeout(200)
  }
}

function isAbandoned(lock) {
  try {
    // A process id can be used again, and no install takes this long.
    if (Date.now() - fs.statSync(lock).mtimeMs > 10 * 60_000) return true
    // Signal 0 only asks whether the process exists.
    process.kill(Number(fs.readFileSync(lock, 'utf8')), 0)
    return false
  } catch (error) {
    return error.code === 'ESRCH'
  }
}
