import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parseEnv, promisify } from 'node:util'
import { EventSourceParserStream } from 'eventsource-parser/stream'
import Stripe from 'stripe'
import { connect, freePort, repo, start } from '../support/server.ts'

const copied = ['app', 'routes', 'src', 'scripts', 'LICENSE']
const settings = ['package.json', 'tsconfig.json', 'wrangler.toml', 'deno.json']

/**
 * A fresh clone, with no secrets and no data, plus any `files`. It is inside the checkout and uses
 * its packages, so npm is told to skip the scripts that would install them.
 */
export function freshCheckout(files = {}) {
  mkdirSync(join(repo, '.work'), { recursive: true })
  const root = mkdtempSync(join(repo, '.work/reference-'))
  for (const name of [...copied, ...settings]) {
    cpSync(join(repo, name), join(root, name), { recursive: true })
  }
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
  const env = {
    npm_config_ignore_scripts: 'true',
    npm_config_update_notifier: 'false',
    WRANGLER_REGISTRY_PATH: join(root, '.wrangler/registry'),
    NO_COLOR: '1',
    // A developer's own settings must not send a test to real data.
    DATA_DIR: undefined,
    UPSTASH_REDIS_REST_URL: undefined,
    UPSTASH_REDIS_REST_TOKEN: undefined,
  }
  const servers = []

  return {
    root,
    secrets: () => parseEnv(readFileSync(join(root, '.dev.vars'), 'utf8')),
    /** Runs shell lines there, and gives their output. It rejects if one of them fails. */
    async shell(lines) {
      const PATH = `${join(repo, 'node_modules/.bin')}:${process.env.PATH}`
      const options = { cwd: root, env: { ...process.env, ...env, PATH } }
      return (await promisify(execFile)('bash', ['-ec', lines], options)).stdout
    },
    /** Runs a command that serves on `PORT`, and gives a client for it. */
    async serve(line, variables = {}) {
      const PORT = await freePort()
      const running = start('bash', ['-c', line], {
        cwd: root,
        env: { ...env, ...variables, PORT },
      })
      servers.push(running)
      return connect(running, PORT)
    },
    async remove() {
      await Promise.all(servers.map((server) => server.stop()))
      rmSync(root, { recursive: true, force: true })
    },
  }
}

/** Each runtime's start command. Several wranglers may be running, so each picks its own inspector port. */
export const startCommands = {
  workers: 'npm start -- -- --inspector-port=0',
  deno: 'deno task dev',
  bun: 'npm run start:bun',
}

/** A route that fails as a bug would, with an address in its message. */
export const brokenRoute = {
  'routes/companies/__/broken.ts': `import { HttpController } from 'dunder'

export default class extends HttpController<'/companies/__/broken'> {
  get() {
    throw new Error(\`Cannot write to \${this.context.company.email}\`)
  }
}
`,
}

/** The request with which Stripe reports a payment. */
export function stripeDelivery(id, payment, secret) {
  const body = JSON.stringify({ id, type: 'payment_intent.succeeded', data: { object: payment } })
  const signature = Stripe.webhooks.generateTestHeaderString({ payload: body, secret })
  const headers = { 'Content-Type': 'application/json', 'Stripe-Signature': signature }
  return { method: 'POST', headers, body }
}

/** Reads a response's server-sent events, one for each call of `next`. */
export function eventsOf(response) {
  const reader = response.body
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream())
    .getReader()
  return { next: async () => (await reader.read()).value, close: () => reader.cancel() }
}
