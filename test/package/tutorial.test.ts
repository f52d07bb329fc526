// Follows docs/tutorial.md block by block, in a new app by this checkout's `dunder new`.
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { connect, freePort, repo, start } from '../support/server.ts'
import { attempt, outsideFolder, run, shell } from './machine.ts'

const folder = outsideFolder()
const app = join(folder, 'links')
const page = readFileSync(join(repo, 'docs/tutorial.md'), 'utf8')
const blocks = [...page.matchAll(/^```(\w+)(?: (\S+))?\n([\s\S]*?)^```/gm)]

/** The output that the page shows, where `…` stands for any text. */
function asPattern(shown) {
  const parts = shown.split('…').map((part) => RegExp.escape(part))
  return new RegExp(`^${parts.join('.*')}$`)
}

async function runCommand(line) {
  if (line === 'cd ../links') return
  if (line.startsWith('npm run dunder'))
    return run(repo, 'bash', '-c', line.replace('../links', app))
  return run(app, 'env', 'npm_config_prefer_offline=true', 'bash', '-c', line)
}

function writeFile(language, title, code) {
  const path = join(app, title ?? /^\/\/ (\S+)/.exec(code)[1])
  mkdirSync(dirname(path), { recursive: true })
  if (language === 'toml') appendFileSync(path, code)
  else writeFileSync(path, code)
}

it('gives what each step of the tutorial says', { timeout: 600_000 }, async () => {
  let server
  let port
  let variables = ''
  let checked = 0
  onTestFinished(() => server?.stop())

  async function restart() {
    await server?.stop()
    port = await freePort()
    const env = { ...shell, PORT: `${port}`, WRANGLER_REGISTRY_PATH: join(folder, 'registry') }
    const args = ['start', '--', '--', '--inspector-port=0']
    server = await connect(start('npm', args, { cwd: app, env }), port)
  }

  async function runSession(session) {
    for (const [, command, shown] of session.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
      // The one command without output sets a variable. The page restarts the server before it.
      if (!shown) {
        variables += `${command}\n`
        await restart()
        continue
      }
      if (!server) await restart()
      const script = variables + command.replace('localhost:8787', `127.0.0.1:${port}`)
      expect((await run(app, 'bash', '-c', script)).trim()).toMatch(asPattern(shown.trim()))
      checked++
    }
  }

  for (const [, language, title, code] of blocks) {
    if (language === 'console') await runSession(code)
    else if (language !== 'sh') writeFile(language, title, code)
    else for (const line of code.trim().split('\n')) await runCommand(line)
  }
  expect(checked).toBe(7)

  const route = join(app, 'routes/go/__code.ts')
  writeFileSync(route, readFileSync(route, 'utf8').replace('public: true', ''))
  const { status, output } = await attempt(app, 'npx', 'dunder', 'check')
  expect([status, output]).toEqual([1, expect.stringContaining('get() has no guard')])
})
