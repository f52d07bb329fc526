import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { github, signWebhook } from 'dunder/webhook'
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { statusCounts } from '../store/burst.ts'
import { conformance } from '../store/conformance.ts'
import { nameOf } from '../store/fakes.ts'
import { onEachRuntime, serve } from '../support/server.ts'
import { isInstalled, startRedis } from '../support/services.ts'
import { startUpstashBridge } from '../support/upstash-bridge.ts'

const hasRedis = isInstalled('redis-server')
const onRedis = (...names) => (hasRedis ? names : [])
const backEnds = {
  workers: ['memory', 'kv', 'production-kv', 'durable', ...onRedis('upstash')],
  deno: ['memory', 'deno-kv', 'files', ...onRedis('upstash', 'redis')],
  bun: ['memory', 'files', ...onRedis('upstash', 'redis')],
  node: ['memory', 'files', ...onRedis('upstash')],
}
const exact = { 200: 100, 429: 900 }
const eventually = (check) => vi.waitFor(check, { timeout: 40_000, interval: 100 })

const vars = {}
let redis, bridge
beforeAll(async () => {
  vars.FOLDER = mkdtempSync(join(tmpdir(), 'dunder-stores-'))
  if (!hasRedis) return
  redis = await startRedis()
  bridge = await startUpstashBridge(redis.url)
  Object.assign(vars, { REDIS_URL: redis.url, UPSTASH_URL: bridge.url })
})
afterAll(async () => {
  bridge?.stop()
  await redis?.stop()
  rmSync(vars.FOLDER, { recursive: true, force: true })
})

/** A store whose calls are made inside the server. */
function remote(server, name) {
  const call = async (...message) => {
    const init = { method: 'POST', body: JSON.stringify(message) }
    const { result, error } = await (await server.fetch(`/call?store=${name}`, init)).json()
    if (error) throw new Error(error)
    return result
  }
  return Object.fromEntries(
    ['get', 'set', 'add', 'delete', 'count'].map((method) => [method, call.bind(null, method)]),
  )
}

/** 1,000 requests at once from one client, dealt to two app instances in each server. */
function burst(store, ...servers) {
  const path = `/hundred?store=${store}&key=${crypto.randomUUID()}`
  return statusCounts(1000, (index) =>
    servers[index % servers.length].fetch(path, { headers: { 'X-Instance': (index >> 1) % 2 } }),
  )
}

const tests = (server) => {
  const { runtime } = server
  const status = async (path) => (await server.raw('GET', path)).status

  describe.each(backEnds[runtime])('the %s store', (name) => {
    conformance(() => remote(server, name))

    it('lets one copy of a webhook be handled, after one whose handler failed', async () => {
      const delivery = { scheme: github, secret: 'secret', id: crypto.randomUUID() }
      const deliver = async (instance, query = '') => {
        const url = `${server.url}/hook?store=${name}${query}`
        const headers = { 'X-Instance': instance % 2 }
        return (await fetch(await signWebhook(url, { ...delivery, headers }))).status
      }
      expect(await deliver(0, '&fail=1')).toBe(500)
      const copies = await Promise.all(Array.from({ length: 20 }, (_, index) => deliver(index)))
      // A copy is told 409 while another is being handled, and 200 once that is done.
      expect(copies.filter((status) => status !== 409 && status !== 200)).toEqual([201])
      expect(await deliver(1)).toBe(200)
    })
  })

  it('limits a folder by the address of the connection', async () => {
    const [first, second, third] = [
      await server.fetch('/api/invoices'),
      await server.fetch('/api/invoices'),
      await server.fetch('/api/invoices', { headers: { 'X-Forwarded-For': '192.0.2.9' } }),
    ]
    expect([first.status, second.status, third.status]).toEqual([200, 200, 429])
    expect(first.headers.get('RateLimit-Policy')).toBe('"api";q=2;w=600')
    expect(third.headers.get('RateLimit')).toBe(`"api";r=0;t=${third.headers.get('Retry-After')}`)
    expect((await third.json()).code).toBe('rate_limit_exceeded')
  })

  if (runtime === 'workers') {
    it('admits exactly 100 of 1,000 on a Durable Object', async () => {
      expect(await burst('durable', server)).toEqual(exact)
    })

    it.each(['memory', 'production-kv'])('admits exactly 100 of 200 on %s', async (name) => {
      const send = () => server.fetch(`/hundred?store=${name}&key=burst`)
      expect(await statusCounts(200, send)).toEqual({ 200: 100, 429: 100 })
    })

    it('lets a client back in after a window of one second on KV', async () => {
      const path = '/brief?store=production-kv&key=brief'
      expect(await status(path)).toBe(200)
      await eventually(async () => expect(await status(path)).toBe(429))
      await eventually(async () => expect(await status(path)).toBe(200))
    })

    it('empties a Durable Object by alarm, and on delete', async () => {
      const store = remote(server, 'watched')
      const storage = async (key) => (await server.fetch(`/watched/${nameOf(key)}`)).json()
      await store.set('lasting', 'value', 600)
      await store.count('brief', { cost: 1, limit: 1, window: 0.2 })
      await eventually(async () =>
        expect(await storage('brief')).toEqual({ size: 0, hasAlarm: false }),
      )
      expect(await storage('lasting')).toEqual({ size: 1, hasAlarm: true })
      await store.delete('lasting')
      expect(await storage('lasting')).toEqual({ size: 0, hasAlarm: false })
    })
  } else {
    it('admits exactly 100 of 1,000 on memory', async () => {
      expect(await burst('memory', server)).toEqual(exact)
    })

    it('admits exactly 100 of 1,000 from two processes that share a folder', async () => {
      const second = await serve('stores', runtime, { vars })
      onTestFinished(second.stop)
      expect(await burst('files', server, second)).toEqual(exact)
      if (runtime === 'deno') expect(await burst('deno-kv', server, second)).toEqual(exact)
    })
  }

  if (runtime === 'deno') {
    it.each([
      ['with one character outside Latin-1', `${'a'.repeat(65_000)}—`],
      ['of Latin-1', 'é'.repeat(65_000)],
      // With its record, the longest that fits at two bytes a character.
      ['of Chinese', '发'.repeat(32_723)],
    ])('keeps nearly 64 KiB %s in Deno KV', async (key, value) => {
      const store = remote(server, 'deno-kv')
      await store.set(key, value, 60)
      expect((await store.get(key)) === value).toBe(true)
    })

    it('throws for a value past the 64 KiB of Deno KV', async () => {
      const setting = remote(server, 'deno-kv').set('large', 'x'.repeat(65_536), 60)
      await expect(setting).rejects.toThrow(/too large/i)
    })
  }

  const redisClients = onRedis('upstash', 'redis').filter((name) =>
    backEnds[runtime].includes(name),
  )
  it.each(redisClients)('keeps serving when Redis stops under load, through %s', async (name) => {
    const query = `?store=${name}&key=a-private-key`
    const isCounted = async () => expect(await status(`/closed${query}`)).toBe(200)
    await eventually(isCounted)

    const statuses = new Set()
    let stopped
    const client = async () => {
      for (let turn = 0; turn < 6; turn++) {
        statuses.add(await status(`/open${query}`))
        if (turn === 2) stopped ??= redis.stop()
      }
    }
    await Promise.all(Array.from({ length: 10 }, client))
    await stopped
    const whileDown = [await status(`/open${query}`), await status(`/closed${query}`)]
    redis = await startRedis(redis.port)

    expect([...statuses]).toEqual([200])
    expect(whileDown).toEqual([200, 503])
    await eventually(isCounted)
    await eventually(() => expect(server.output()).toContain('and failed open'))
    expect(server.output()).not.toMatch(/a-private-key|uncaught|unhandled/i)
  })
}

onEachRuntime('stores', tests, { vars: () => vars })
