import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { SignJWT } from 'jose'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { runtimes } from '../support/server.ts'
import { isInstalled, startRedis } from '../support/services.ts'
import { startUpstashBridge } from '../support/upstash-bridge.ts'
import { freshCheckout } from './checkout.ts'

const hasRedis = isInstalled('redis-server')

// Recent compatibility dates turn Node's modules on by default, so leaving the flag out proves nothing.
const withoutNode = '--compatibility-flags no_nodejs_compat no_nodejs_compat_v2'

let checkout

/** Serves the app without app/start.ts, and so with no variables but these. */
function deploy(runtime, variables) {
  const vars = Object.entries(variables).map(([name, value]) => `--var ${name}:${value}`)
  const commands = {
    workers: `wrangler dev --ip 127.0.0.1 --port $PORT --inspector-port 0 ${vars.join(' ')} ${withoutNode}`,
    deno: 'HOST=127.0.0.1 deno run --allow-all app/server.ts',
    bun: 'HOST=127.0.0.1 bun app/server.ts',
  }
  return checkout.serve(commands[runtime], variables)
}

beforeAll(async () => {
  checkout = freshCheckout()
  await checkout.shell(`
    npm run --silent dunder -- build
    bun app/database/migrate.ts
    ${runtimes.includes('workers') ? 'wrangler d1 migrations apply DB --local' : ''}`)
})
afterAll(() => checkout?.remove())

describe('the reference app, deployed with Upstash and no secrets', () => {
  const servers = {}
  let redis
  let bridge

  beforeAll(async () => {
    redis = hasRedis && (await startRedis())
    bridge = hasRedis && (await startUpstashBridge(redis.url))
    const variables = bridge
      ? { UPSTASH_REDIS_REST_URL: bridge.url, UPSTASH_REDIS_REST_TOKEN: bridge.token }
      : {}
    for (const runtime of runtimes) servers[runtime] = await deploy(runtime, variables)
  })
  afterAll(async () => {
    await Promise.all(Object.values(servers).map((server) => server.stop()))
    if (bridge) bridge.stop()
    if (redis) await redis.stop()
  })

  it.runIf(hasRedis)('counts a client once across the runtimes', async () => {
    const remaining = []
    for (const runtime of runtimes) {
      const { headers } = await servers[runtime].fetch('/companies')
      remaining.push(headers.get('X-RateLimit-Remaining'))
    }
    expect(remaining).toEqual(['119', '118', '117'].slice(0, runtimes.length))
    expect(bridge.requests).toBe(runtimes.length)
  })

  it.each(runtimes)('serves what is public, with no seed data, on %s', async (runtime) => {
    const server = servers[runtime]
    expect(await (await server.fetch('/companies')).json()).toEqual({ companies: [] })
    for (const path of ['/', '/reports', '/docs', '/openapi.json']) {
      expect([path, (await server.fetch(path)).status]).toEqual([path, 200])
    }
  })

  it.each(runtimes)('refuses whatever needs a secret, and logs why, on %s', async (runtime) => {
    const server = servers[runtime]
    const token = await new SignJWT({ sub: 'someone', aud: 'dunder-invoicing' })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('1h')
      .sign(new TextEncoder().encode('undefined'))
    const headers = { Authorization: `Bearer ${token}` }
    for (const [method, path] of [
      ['POST', '/companies'],
      ['POST', '/webhooks/stripe'],
      ['GET', '/sign-in'],
    ]) {
      expect(await (await server.fetch(path, { method, headers })).json()).toEqual({
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
        code: 'internal_server_error',
        detail: 'Internal Server Error',
      })
    }
    await vi.waitFor(() => expect(server.output()).toContain('secret is missing or empty'), 20_000)
    expect((await server.fetch('/token')).status).toBe(404)
  })
})

it("takes tokens made with its own secret, not development's, and pages what they add", async () => {
  const JWT_SECRET = 'a-secret-of-this-test-and-nothing-else'
  writeFileSync(join(checkout.root, '.dev.vars'), `JWT_SECRET=${'d'.repeat(64)}`)
  const issue = 'npm run --silent dunder -- run --runtime bun token'
  const tokens = await checkout.shell(`${issue}; JWT_SECRET=${JWT_SECRET} ${issue}`)
  const [development, own] = tokens.split('\n')
  const server = await deploy('bun', { JWT_SECRET })
  const add = (token, slug) =>
    server.fetch('/companies', {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}` },
      body: new URLSearchParams({ slug, name: slug, email: `billing@${slug}.example.com` }),
    })

  expect((await add(development, 'refused')).status).toBe(401)
  for (let serial = 10; serial <= 60; serial++) await add(own, `company-${serial}`)
  const page = async (number) => (await server.fetch(`/companies?page=${number}`)).json()
  expect((await page(1)).companies).toHaveLength(50)
  expect((await page(2)).companies).toMatchObject([{ slug: 'company-60' }])
})

it('passes wrangler deploy --dry-run without nodejs_compat', async () => {
  const output = await checkout.shell(`wrangler deploy --dry-run --outdir out ${withoutNode} 2>&1`)
  expect(output).toMatch(/env\.STORE.*env\.DB.*env\.FILES/s)
  expect(output).not.toContain('WARNING')
  expect(readFileSync(join(checkout.root, 'out/main.js'), 'utf8')).not.toMatch(/^import .*"node:/m)
})
