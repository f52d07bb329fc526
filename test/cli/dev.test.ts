import { once } from 'node:events'
import { chmodSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { useNewAppConfig } from '../support/new-app-config.ts'
import { projectOf } from '../support/project.ts'
import { allRuntimes, cli, connect, freePort, repo, start } from '../support/server.ts'

const answering = (expression) => `export default class {
  static input = { get: { public: true } }
  get({ env }) { return ${expression} }
}`

const main = readFileSync(new URL('../../templates/common/app/main.ts', import.meta.url), 'utf8')
const configs = {
  workers: {
    'wrangler.toml':
      'main = "app/main.ts"\ncompatibility_date = "2026-12-01"\nassets.directory = "public"',
  },
  deno: { 'deno.json': denoConfig() },
  bun: { 'bunfig.toml': '' },
  node: { 'package.json': '{ "dependencies": { "@hono/node-server": "*" } }' },
}

/** The checkout's own, for a project two folders down. */
function denoConfig() {
  const config = readFileSync(new URL('../../deno.json', import.meta.url), 'utf8')
  return config.replaceAll('"./src/', '"../../src/')
}

/** Starts `dunder dev` in a project whose config file alone says which runtime it is for. */
async function developing(runtime, prepare = () => {}, [host, ...flags] = [process.execPath]) {
  const project = projectOf({
    ...configs[runtime],
    '.dev.vars': '\uFEFFGREETING=Hello\r\nDOLLAR=pa$word9\r\nQUOTED="$2b$10$abcdef" # a hash\r\n',
    'routes/secrets.ts': answering('[env.DOLLAR, env.QUOTED].join()'),
    'public/note.txt': 'a file',
    'app/main.ts': main,
    'routes/index.ts': answering('env.GREETING'),
  })
  prepare(project)
  const port = await freePort()
  const extra = runtime === 'workers' ? ['--', '--inspector-port=0'] : []
  const running = start(host, [...flags, cli, 'dev', `--port=${port}`, ...extra], {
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

describe.each(allRuntimes)('dunder dev on %s', { timeout: 300_000 }, (runtime) => {
  it('follows route files that are added, edited, renamed and deleted', async () => {
    const server = await developing(runtime)
    const { answers, at, write } = server
    await answers('/', 'Hello')
    await answers('/secrets', 'pa$word9,$2b$10$abcdef')
    await answers('/note.txt', 'a file')
    write('routes/a/b.ts', answering("'first'"))
    await answers('/a/b', 'first')
    write('routes/a/b.ts', answering("'second'"))
    await answers('/a/b', 'second')
    renameSync(at('routes/a/b.ts'), at('routes/c.ts'))
    await answers('/c', 'second')
    await answers('/a/b', 404)
    rmSync(at('routes/c.ts'))
    await answers('/c', 404)
    write('.dev.vars', 'GREETING=Welcome')
    await answers('/', 'Welcome')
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

describe('dunder dev', { timeout: 300_000 }, () => {
  it.runIf(allRuntimes.includes('workers'))(
    "follows a file outside wrangler's watch_dir, with a new app's config",
    async () => {
      const { answers, write } = await developing('workers', (project) => {
        useNewAppConfig(project.root)
        project.write('lib/word.ts', "export const word = 'first'")
        project.write(
          'routes/word.ts',
          `import { word } from '../lib/word.ts'\n${answering('word')}`,
        )
      })
      await answers('/word', 'first')
      write('lib/word.ts', "export const word = 'second'")
      await answers('/word', 'second')
      write('routes/added.ts', answering("'added'"))
      await answers('/added', 'added')
    },
  )

  it.runIf(allRuntimes.includes('deno')).each([
    ['Node', [process.execPath]],
    ['Deno', ['deno', 'run', '--allow-all', `--config=${join(repo, 'deno.json')}`]],
  ])('restarts and stops a Deno that is behind a launcher, when run by %s', async (_, host) => {
    const linkLauncher = ({ root, write }) => {
      // What pnpm and `deno install` put there does the same.
      const script = `#!/bin/sh\n"${join(repo, 'node_modules/.bin/deno')}" "$@"\nexit $?\n`
      write('node_modules/.bin/deno', script)
      chmodSync(join(root, 'node_modules/.bin/deno'), 0o755)
    }
    const server = await developing('deno', linkLauncher, host)
    server.write('.dev.vars', 'GREETING=Welcome')
    await server.answers('/', 'Welcome')
    await endsCleanly(server, 'SIGTERM')
  })

  it.runIf(allRuntimes.includes('node'))('outlives mistakes on Node', async () => {
    const { answers, write, output } = await developing('node')
    write('routes/index.ts', 'export default class {')
    await vi.waitFor(() => expect(output()).toContain('routes/index.ts:1:22'), 30_000)
    await answers('/', 'Hello')
    write('routes/index.ts', answering("'mended'"))
    write('app/main.ts', `${main}throw new Error('broken')`)
    await vi.waitFor(() => expect(output()).toContain('The app has stopped.'), 30_000)
    write('app/main.ts', main)
    await answers('/', 'mended')
  })

  it.each([
    ['UTF-16', Buffer.from('\uFEFFKEY=one', 'utf16le')],
    ['UTF-16', Buffer.from('\uFEFFKEY=one', 'utf16le').swap16()],
    ['UTF-16', Buffer.from('KEY=one', 'utf16le')],
    ['UTF-32', Buffer.from('fffe00004b000000', 'hex')],
  ])('refuses a .dev.vars in %s', (encoding, bytes) => {
    const { dunder } = projectOf({ 'routes/.keep': '', 'app/main.ts': main, '.dev.vars': bytes })
    const { status, stderr } = dunder('dev', '--runtime=bun')
    expect([status, stderr]).toEqual([1, `.dev.vars is saved as ${encoding}. Save it as UTF-8.\n`])
  })

  it.each([
    [['--port', '65536'], 2, '"65536" is not a port.'],
    [['--host='], 2, 'The host is empty.'],
    [['--runtime', 'php'], 2, 'The runtime is workers, deno, bun or node'],
    [['--runtime', 'bun'], 1, 'There is no app/main.ts.'],
  ])('refuses %j', (args, exitCode, cause) => {
    const { status, stderr } = projectOf({ 'routes/.keep': '' }).dunder('dev', ...args)
    expect(stderr).toContain(cause)
    expect(status).toBe(exitCode)
  })
})
