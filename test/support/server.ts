import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { request as httpRequest } from 'node:http'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { afterAll, beforeAll, beforeEach, describe, vi } from 'vitest'

export const repo = join(import.meta.dirname, '../..')
export const cli = join(repo, 'src/cli/main.ts')

/** `RUNTIMES=bun npm test` narrows a run while you work. CI always runs all four. */
export const allRuntimes = (!process.env.CI && process.env.RUNTIMES?.split(',')) || [
  'workers',
  'deno',
  'bun',
  'node',
]

/** Those that run an app from its source. Node must be given a bundle. */
export const runtimes = allRuntimes.filter((runtime) => runtime !== 'node')

/**
 * Recent compatibility dates turn Node's APIs on by default, and the framework must not need them.
 * Flags on wrangler's command line replace those of its config, so the fixture's own are repeated.
 */
function flagsWithoutNode(fixture) {
  const config = readFileSync(join(fixture, 'wrangler.toml'), 'utf8')
  const own = JSON.parse(/^compatibility_flags = (.*)$/m.exec(config)?.[1] ?? '[]')
  return [...own, 'no_nodejs_compat', 'no_nodejs_compat_v2'].map(
    (flag) => `--compatibility-flag=${flag}`,
  )
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return port
}

/** Starts a process in a group of its own, so that `stop` also ends whatever it starts. */
export function start(command, args, { cwd = repo, env = {} } = {}) {
  const PATH = [join(repo, 'node_modules/.bin'), process.env.PATH, '/usr/sbin'].join(delimiter)
  const child = spawn(command, args, {
    cwd,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, NO_COLOR: '1', PATH, ...env },
  })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk
    })
  }
  const exited = once(child, 'exit')
  return {
    child,
    output: () => output,
    async stop() {
      try {
        process.kill(-child.pid, 'SIGKILL')
      } catch {
        // It has ended already.
      }
      await exited
    },
  }
}

/** Waits until a started process answers HTTP on a port, and returns a client for it. */
export async function connect(running, port) {
  const url = `http://127.0.0.1:${port}`
  const isUp = async () => {
    if (running.child.exitCode !== null) return
    const response = await fetch(`${url}/is-it-up`, { signal: AbortSignal.timeout(20_000) })
    await response.body?.cancel()
  }
  try {
    await vi.waitFor(isUp, { timeout: 120_000, interval: 100 })
    if (running.child.exitCode !== null) throw new Error('It exited')
  } catch (cause) {
    await running.stop()
    throw new Error(`The server did not start:\n${running.output()}`, { cause })
  }
  return {
    ...running,
    url,
    port,
    /** Never follows redirects. */
    fetch: (path, init) => fetch(url + path, { redirect: 'manual', ...init }),
    /** Sends the method, path and headers exactly as written, which `fetch` will not. */
    raw: (method, path, headers = {}) =>
      new Promise((resolve, reject) => {
        httpRequest(
          { host: '127.0.0.1', port, method, path, headers, agent: false },
          async (response) => {
            const body = Buffer.concat(await response.toArray()).toString()
            resolve({ status: response.statusCode, headers: response.headers, body })
          },
        )
          .on('error', reject)
          .end()
      }),
  }
}

/** Runs `dunder build` in a fixture, a folder of test/fixtures/ or any absolute path. */
export function buildFixture(fixture) {
  const cwd = fixture.startsWith('/') ? fixture : join(repo, 'test/fixtures', fixture)
  execFileSync(process.execPath, [cli, 'build'], { cwd, stdio: 'pipe' })
  return cwd
}

/**
 * Serves a fixture's app/main.ts on a real runtime, with `vars` as its variables.
 * Workers need a wrangler.toml in the fixture, and get empty storage each time.
 */
export async function serve(fixture, runtime, { vars = {} } = {}) {
  const cwd = buildFixture(fixture)
  const port = await freePort()
  const state = mkdtempSync(join(tmpdir(), 'dunder-state-'))
  const bundle = join(state, 'dist')
  if (runtime === 'node') {
    const args = [cli, 'bundle', '--runtime=node', `--outdir=${bundle}`]
    execFileSync(process.execPath, args, { cwd, stdio: 'pipe' })
  }
  const commands = {
    workers: [
      ...['wrangler', 'dev', '--ip=127.0.0.1', `--port=${port}`, '--inspector-port=0'],
      `--persist-to=${state}`,
      ...(runtime === 'workers' ? flagsWithoutNode(cwd) : []),
      ...Object.entries(vars).map(([key, value]) => `--var=${key}:${value}`),
    ],
    deno: [
      ...['deno', 'serve', '--allow-all', `--config=${join(repo, 'deno.json')}`],
      ...['--host=127.0.0.1', `--port=${port}`, 'app/main.ts'],
    ],
    bun: ['bun', '--jsx-import-source=hono/jsx', `--port=${port}`, 'app/main.ts'],
    node: [process.execPath, '--enable-source-maps', join(bundle, 'server.js')],
  }
  const [command, ...args] = commands[runtime]
  const address = runtime === 'node' ? { HOST: '127.0.0.1', PORT: `${port}` } : {}
  const env = { ...vars, ...address, WRANGLER_REGISTRY_PATH: join(state, 'registry') }
  const server = await connect(start(command, args, { cwd, env }), port)
  const stop = () => server.stop().then(() => rmSync(state, { recursive: true, force: true }))
  return { ...server, runtime, stop }
}

/** The tests that do not hold on Node, with the reason. */
const testsNotOnNode = [
  [/^redirects \/\\example/, '@hono/node-server answers 400 to a backslash in the path'],
  [/^never hands a dot segment/, '@hono/node-server answers 400 to an encoded dot segment'],
]

function skipIfNotOnNode({ task, skip }) {
  const [, reason] = testsNotOnNode.find(([name]) => name.test(task.name)) ?? []
  if (reason) skip(reason)
}

/** Declares the same tests once for each runtime, against a fixture served on it. */
export function onEachRuntime(fixture, tests, { only = allRuntimes, vars = () => ({}) } = {}) {
  describe.each(allRuntimes.filter((runtime) => only.includes(runtime)))('on %s', (runtime) => {
    const server = { runtime }
    beforeAll(async () => {
      Object.assign(server, await serve(fixture, runtime, { vars: await vars(runtime) }))
    })
    afterAll(() => server.stop?.())
    if (runtime === 'node') beforeEach(skipIfNotOnNode)
    tests(server)
  })
}
