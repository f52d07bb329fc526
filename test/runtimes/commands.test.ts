import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { cli, connect, freePort, onEachRuntime, repo, runtimes, start } from '../support/server.ts'

// A copy, for its own .dev.vars and local state.
let root: string
beforeAll(() => {
  mkdirSync(join(repo, '.work'), { recursive: true })
  root = mkdtempSync(join(repo, '.work/commands-'))
  const filter = (path) => !path.endsWith('.wrangler')
  cpSync(join(repo, 'test/fixtures/commands'), root, { recursive: true, filter })
  writeFileSync(join(root, '.dev.vars'), 'SECRET=from-dev-vars\n')
})
afterAll(() => rmSync(root, { recursive: true, force: true }))

const run = (...words) =>
  new Promise((resolve) => {
    const options = { cwd: root, maxBuffer: 1e7, env: { ...process.env, NO_COLOR: '1' } }
    execFile(process.execPath, [cli, 'run', ...words], options, (error, out, err) =>
      resolve({ code: error ? error.code : 0, out, err }),
    )
  })

describe.each(runtimes)('dunder run --runtime %s', (runtime) => {
  const runThere = (...words) => run('--runtime', runtime, ...words)

  it("runs there with the app's services and variables, and ends with the command's exit code", async () => {
    const agent = { workers: 'Cloudflare-Workers', deno: 'Deno', bun: 'Bun' }[runtime]
    expect(
      await runThere('demo', 'all', 'limit', '5', '-m', 'a "b" $HOME', '--', '--watch'),
    ).toEqual({
      code: 3,
      out: `${agent}
Hello from the app

[[5],["--watch"],{"message":"a \\"b\\" $HOME"},"from-dev-vars"]
100%s %%
closed
`,
      err: 'careful\n',
    })
    expect(readdirSync(root).filter((name) => name.startsWith('.dunder'))).toEqual([])
  })

  it("runs a module's decorated command with the module's services", async () => {
    expect(await runThere('news', 'greet')).toEqual({
      code: 0,
      out: 'Hello from the module, Ada\n',
      err: '',
    })
  })

  it('loses nothing of a megabyte and a half of output', async () => {
    const lines = Array.from({ length: 5000 }, (_, line) => `${line} ${'é€'.repeat(30)}\n`)
    const { out } = await runThere('demo', 'flood')
    expect(out === `${lines.join('')}${'€'.repeat(300_000)}\n`).toBe(true)
  })

  it('shows where in the source a command threw', async () => {
    const { code, out, err } = await runThere('demo', 'crash')
    expect([code, out]).toEqual([1, ''])
    expect(err).toMatch(
      /^demo crash failed: Error: The disk is full\n.*routes\/cli\.routes\.ts:28:/,
    )
  })
})

onEachRuntime('commands', (server) => {
  it('serves an app that has a schedule, and none of its commands', async () => {
    expect(await (await server.fetch('/')).text()).toBe('home')
    for (const path of ['/demo/crash', '/cli/demo/crash', '/cli', '/news/greet', '/dunder-run']) {
      for (const method of ['GET', 'POST'])
        expect((await server.fetch(path, { method })).status).toBe(404)
    }
  })
})

describe.runIf(runtimes.includes('workers'))('on Workers', () => {
  it('shares D1 with a running dev server, whose cron trigger runs a command', async () => {
    const port = await freePort()
    const args = [cli, 'dev', `--port=${port}`, '--', '--inspector-port=0']
    const env = { WRANGLER_REGISTRY_PATH: join(root, 'registry') }
    const server = await connect(start(process.execPath, args, { cwd: root, env }), port)
    onTestFinished(server.stop)
    const fire = async (cron) =>
      (await server.fetch(`/cdn-cgi/handler/scheduled?cron=${encodeURIComponent(cron)}`)).status

    await server.fetch('/notes', { method: 'POST', body: 'from the server' })
    expect([await fire('0 6 * * *'), await fire('0 7 * * *')]).toEqual([200, 500])
    expect(await run('notes', 'list')).toEqual({
      code: 0,
      out: 'from the server\nfrom cron\n',
      err: '',
    })
    await run('notes', 'add', 'from a command')
    expect(await (await server.fetch('/notes')).json()).toEqual([
      'from the server',
      'from cron',
      'from a command',
    ])
    expect(await run('--persist-to', 'elsewhere', 'notes', 'list')).toEqual({
      code: 0,
      out: '',
      err: '',
    })
  }, 180_000)

  it("takes the variables of one of wrangler's environments", async () => {
    expect((await run('--env', 'staging', 'demo', 'shop')).out).toBe('from-staging\n')
  })
})
