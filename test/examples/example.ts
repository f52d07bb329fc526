import { once } from 'node:events'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { createServer } from 'node:http'
import { basename, dirname, join } from 'node:path'
import { afterAll, beforeAll, vi } from 'vitest'
import { connect, freePort, repo, start } from '../support/server.ts'

const examples = join(repo, 'examples')

/** What running an example by hand leaves behind. Its .dev.vars could name a real service. */
const leftOut = /^(?:\.dev\.vars|\.wrangler|dist|node_modules|routes\.gen\..*)$/

/** No tool reports to its maker or looks for an update, and none takes itself to be under test. */
const toolSettings = {
  DO_NOT_TRACK: '1',
  BETTER_AUTH_TELEMETRY: '0',
  DENO_NO_UPDATE_CHECK: '1',
  WRANGLER_HIDE_BANNER: 'true',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  WRANGLER_SEND_METRICS: 'false',
  CLOUDFLARE_CF_FETCH_ENABLED: 'false',
  npm_config_update_notifier: 'false',
  NODE_ENV: undefined,
  TEST: undefined,
  VITEST: undefined,
}

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 })

/** Gives what a command printed, or throws it if the command fails. */
async function finish({ child, output }) {
  const [code] = await once(child, 'close')
  if (code !== 0) throw new Error(`${child.spawnargs.join(' ')} ended with ${code}:\n${output()}`)
  return output()
}

/**
 * A copy of an example for one test file, with `files` added to it. It has the installed packages
 * and Dunder's build, as a user's app would, and is driven through its own npm scripts.
 */
export function exampleOf(name, files = {}) {
  const servers = []
  const npm = (script, args, env) =>
    start('npm', ['run', '--silent', script, '--', ...args], {
      cwd: example.root,
      env: { ...toolSettings, WRANGLER_REGISTRY_PATH: example.at('.wrangler/registry'), ...env },
    })

  const example = {
    root: undefined,
    at: (path) => join(example.root, path),
    read: (path) => readFileSync(example.at(path), 'utf8'),
    write(path, content) {
      mkdirSync(dirname(example.at(path)), { recursive: true })
      writeFileSync(example.at(path), content)
    },
    run: (script, ...args) => finish(npm(script, args)),
    /** Runs a script that serves. `settings` gives its arguments and variables for a free port. */
    async serve(script, settings = wranglerSettings) {
      const port = await freePort()
      const { args = [], env = {} } = settings(port)
      const running = npm(script, args, { PORT: `${port}`, HOST: '127.0.0.1', ...env })
      servers.push(running)
      return connect(running, port)
    },
  }

  beforeAll(async () => {
    await finish(start(process.execPath, [join(examples, 'setup.js')], { env: toolSettings }))
    example.root = mkdtempSync(join(examples, `.work/${name}-`))
    const filter = (path) => !leftOut.test(basename(path))
    cpSync(join(examples, name), example.root, { recursive: true, filter })
    if (existsSync(example.at('.dev.vars.example'))) {
      example.write('.dev.vars', example.read('.dev.vars.example'))
    }
    for (const [path, content] of Object.entries(files)) example.write(path, content)
  }, 600_000)

  afterAll(async () => {
    await Promise.all(servers.map(({ stop }) => stop()))
    if (example.root) rmSync(example.root, { recursive: true, force: true, maxRetries: 3 })
  })
  return example
}

export const wranglerSettings = () => ({ args: ['--', '--inspector-port=0'] })

/** A server on loopback that takes the place of a telemetry service, and keeps what it is sent. */
export function collectorOf() {
  const collector = { host: '', bodies: [] }
  const server = createServer(async (request, response) => {
    collector.bodies.push(Buffer.concat(await request.toArray()).toString())
    response.setHeader('Content-Type', 'application/json').end('{}')
  })
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening')
    collector.host = `127.0.0.1:${server.address().port}`
  })
  afterAll(() => void server.close().closeAllConnections())
  return collector
}

/** The secret in the examples' .dev.vars.example. */
export const secret = 'for-development-only-4f7a1c9e2b8d6053'

/** Routes that fail in each way that a tracer must tell apart. */
export const failingRoutes = {
  'routes/crash/__id.ts': `import { HttpController } from 'dunder'
    export default class extends HttpController {
      static input = { get: { public: true } }
      get() { throw new TypeError('The ledger is on fire') }
    }`,
  'routes/checked.ts': `import { HttpController } from 'dunder'
    import { z } from 'zod'
    export default class extends HttpController {
      static input = { post: { public: true, body: z.object({ total: z.int() }) } }
      post() { return 'ok' }
    }`,
}

export const jsonRequest = (method, body, headers = {}) => ({
  method,
  headers: { 'Content-Type': 'application/json', ...headers },
  body: JSON.stringify(body),
})
