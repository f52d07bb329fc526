import { once } from 'node:events'
import { readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { projectOf } from '../support/project.ts'
import { cli, connect, freePort, runtimes, start } from '../support/server.ts'

const answering = (expression) => `export default class {
  get({ env }) { return ${expression} }
}`

const main = readFileSync(new URL('../../templates/common/app/main.ts', import.meta.url), 'utf8')
const configs = {
  workers: { 'wrangler.toml': 'main = "app/main.ts"\ncompatibility_date = "2026-12-01"' },
  deno: { 'deno.json': denoConfig() },
  bun: { 'bunfig.toml': '' },
}

/** The checkout's own, for a project two folders down. */
function denoConfig() {
  const config = readFileSync(new URL('../../deno.json', import.meta.url), 'utf8')
  return config.replaceAll('"./src/', '"../../src/')
}

/** Starts `dunder dev` in a project whose config file alone says which runtime it is for. */
async function developing(runtime) {
  const project = projectOf({
    ...configs[runtime],
    '.dev.vars': 'GREETING=Hello',
    'app/main.ts': main,
    'routes/index.ts': answering('env.GREETING'),
  })
  const port = await freePort()
  const extra = runtime === 'workers' ? ['--', '--inspector-port=0'] : []
  const running = start(process.execPath, [cli, 'dev', `--port=${port}`, ...extra], {
    cwd: project.root,
    env: { WRANGLER_REGISTRY_PATH: join(project.root, '.wrangler/registry') },
  })
  onTestFinished(running.stop)
  const server = await connect(running, port)
  const answers = (path, expected) =>
    vi.waitFor(
      async () => {
        const response = await server.fetch(path, { signal: AbortSignal.timeout(10_000) })
        const body = await response.text()
        expect(response.ok ? body : response.status, running.output()).toBe(expected)
      },
      { timeout: 90_000, interval: 200 },
    )
  return { ...project, ...server, answers, at: (name) => join(project.root, name) }
}

/** Ends the tool alone with a signal, and waits until nothing that it started is left. */
async function endsCleanly({ child }, signal) {
  child.kill(signal)
  await once(child, 'exit')
  await vi.waitFor(() => expect(() => process.kill(-child.pid, 0)).toThrow('ESRCH'), 30_000)
}

describe.each(runtimes)('dunder dev on %s', { timeout: 300_000 }, (runtime) => {
  it('follows route files that are added, edited, renamed and deleted', async () => {
    const server = await developing(runtime)
    const { answers, at, write } = server
    await answers('/', 'Hello')
    write('routes/a/b.ts', answering("'first'"))
    await answers('/a/b', 'first')
    write('routes/a/b.ts', answering("'second'"))
    await answers('/a/b', 'second')
    renameSync(at('routes/a/b.ts'), at('routes/c.ts'))
    await answers('/c', 'second')
    await answers('/a/b', 404)
    rmSync(at('routes/c.ts'))
    await answers('/c', 404)
    await answers('/', 'Hello')
    await endsCleanly(server, 'SIGTERM')
  })

  it.each(['SIGINT', 'SIGHUP'])(
    'listens on loopback, and leaves no process on %s',
    async (signal) => {
      const server = await developing(runtime)
      await vi.waitFor(() => expect(server.output()).toContain(`127.0.0.1:${server.port}`), 30_000)
      await endsCleanly(server, signal)
    },
  )
})

describe('dunder dev', () => {
  it.each([
    [['--port', '65536'], 2, '"65536" is not a port.'],
    [['--host='], 2, 'The host is empty.'],
    [['--runtime', 'node'], 2, 'The runtime is workers, deno or bun'],
    [['--runtime', 'bun'], 1, 'There is no app/main.ts.'],
  ])('refuses %j', (args, exitCode, cause) => {
    const { status, stderr } = projectOf({ 'routes/.keep': '' }).dunder('dev', ...args)
    expect(stderr).toContain(cause)
    expect(status).toBe(exitCode)
  })
})
