import { inspect } from 'node:util'
import { Redis as Upstash } from '@upstash/redis'
import { RateLimiter } from 'dunder/rate-limit'
import { memoryStore, redisStore, upstashStore } from 'dunder/store'
import fc from 'fast-check'
import { Redis } from 'ioredis'
import { createClient } from 'redis'
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { isInstalled, startRedis } from '../support/services.ts'
import { startUpstashBridge } from '../support/upstash-bridge.ts'
import { burst } from './burst.ts'
import { conformance } from './conformance.ts'
import { stoppedClock } from './fakes.ts'

describe.runIf(isInstalled('redis-server'))('with a real Redis', () => {
  let server, bridge, nodeRedis, ioredis
  beforeAll(async () => {
    server = await startRedis()
    bridge = await startUpstashBridge(server.url)
    nodeRedis = await createClient({ url: server.url }).connect()
    ioredis = new Redis(server.url)
  })
  afterAll(async () => {
    bridge?.stop()
    nodeRedis?.destroy()
    ioredis?.disconnect()
    await server?.stop()
  })
  const upstash = (options) =>
    upstashStore(new Upstash({ url: bridge.url, token: bridge.token, ...options }))

  describe('redisStore on redis', () => conformance(() => redisStore(nodeRedis)))
  describe('redisStore on ioredis', () => conformance(() => redisStore(ioredis)))
  describe('upstashStore', () => conformance(upstash))
  describe('upstashStore with other client settings', () => {
    const plain = { enableAutoPipelining: false, automaticDeserialization: false }
    conformance(() => upstash({ ...plain, responseEncoding: 'base64' }))
  })

  it('admits exactly 100 of 1,000 from two apps over TCP', async () => {
    expect(await burst(redisStore(nodeRedis), redisStore(ioredis))).toEqual({ 200: 100, 429: 900 })
  })

  it('admits exactly 100 of 1,000 from two apps through Upstash', async () => {
    expect(await burst(upstash(), upstash())).toEqual({ 200: 100, 429: 900 })
  })

  it('counts once when a reply is lost and the client sends again', async () => {
    const limiter = new RateLimiter({ store: upstash(), timeout: 50_000 })
    Object.assign(bridge, { requests: 0, repliesToLose: 2 })
    expect(await limiter.check('lost')).toMatchObject({ allowed: true, used: 1 })
    expect(bridge.requests).toBe(3)
    expect((await limiter.peek('lost')).used).toBe(1)
  })

  it('tells the winner of an add that it won, though the first reply was lost', async () => {
    bridge.repliesToLose = 1
    expect(await upstash().add('delivery', 'seen', 60)).toBe(true)
    expect(await upstash().add('delivery', 'seen', 60)).toBe(false)
  })

  it('takes one round trip for a check on a cold server, and none once refused', async () => {
    stoppedClock()
    await ioredis.script('FLUSH')
    const limiter = new RateLimiter({ store: upstash(), limit: 2, timeout: 50_000 })
    bridge.requests = 0
    const trips = []
    for (let turn = 0; turn < 6; turn++) {
      await limiter.check('trips')
      trips.push(bridge.requests)
    }
    expect(trips).toEqual([1, 2, 3, 3, 3, 3])
  })

  it('leaves nothing in Redis without an expiry', async () => {
    await redisStore(ioredis).count('expiring', { cost: 1, limit: 1, window: 60 })
    const lives = await Promise.all((await ioredis.keys('*')).map((key) => ioredis.pttl(key)))
    expect(lives.length).toBeGreaterThan(1)
    expect(lives).not.toContain(-1)
  })

  it("keeps ioredis's keyPrefix, which 5.6 does only for a command in lower case", async () => {
    const [shop, blog] = ['shop:', 'blog:'].map((keyPrefix) => ioredis.duplicate({ keyPrefix }))
    onTestFinished(() => [shop, blog].forEach((client) => void client.disconnect()))
    const call = vi.spyOn(shop, 'call')
    await redisStore(shop).set('prefixed', 'v', 60)
    expect(call.mock.calls[0][0]).toBe('eval')
    expect(await ioredis.keys('shop:*')).toHaveLength(1)
    expect(await redisStore(blog).get('prefixed')).toBeUndefined()
  })

  it('keeps the command out of its errors', async () => {
    const store = upstash({ token: 'wrong', enableAutoPipelining: false })
    const error = await store.set('secret-key', 'secret-value', 60).catch((thrown) => thrown)
    expect(error.message).toBe('Redis failed: UpstashError: Unauthorized')
    expect(inspect(error)).not.toContain('secret-')
  })

  it('does not take an aborted call for an answer', async () => {
    const store = upstash({ signal: AbortSignal.abort(), enableAutoPipelining: false })
    await expect(store.get('key')).rejects.toThrow('Redis failed')
  })

  it('counts as the memory store does, for any series of charges', async () => {
    const at = stoppedClock()
    const step = fc.record({
      wait: fc.nat(90_000),
      cost: fc.nat(6),
      grant: fc.constantFrom(0, 0, 0, 2),
      peek: fc.constantFrom(false, false, true),
      owner: fc.constantFrom(undefined, 'a', 'b'),
    })
    const steps = fc.array(step, { minLength: 10, maxLength: 25 })
    const property = fc.asyncProperty(fc.boolean(), steps, async (sliding, series) => {
      const [key, memory, redis] = [crypto.randomUUID(), memoryStore(), redisStore(ioredis)]
      let elapsed = 0
      // Redis expires keys by the real clock, so the test's clock moves in large steps.
      for (const { wait, ...rest } of series) {
        elapsed += wait
        at(elapsed * 100.001)
        const charge = { ...rest, limit: 5, window: 10_000_000, sliding }
        expect(await redis.count(key, charge)).toEqual(memory.count(key, charge))
      }
    })
    await fc.assert(property, { seed: 5, numRuns: 60 })
  })
})

it('says which clients it takes', () => {
  expect(() => redisStore({})).toThrow('redis or ioredis')
  expect(() => upstashStore(undefined)).toThrow('@upstash/redis')
})
