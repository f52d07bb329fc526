import { mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { durableStore, kvStore, StoreObject } from 'dunder/cloudflare'
import { denoKvStore } from 'dunder/deno'
import { fileStore } from 'dunder/fs'
import { cacheStore, memcachedStore, redisStore } from 'dunder/store'
import { Redis } from 'ioredis'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { mapKv, stoppedClock, temporaryFolder } from '../store/fakes.ts'
import { isInstalled, startRedis } from '../support/services.ts'

const names = {
  greeting: '823388ea5c138ff01c7249ebcbc5f192ef57d7ac0f5e8e83e30dce1e66d1644d',
  visits: 'a611a9686ecf9575e20a301e0f215aedf498c3cc858bb347141cfdd1f6e11f2e',
}
const value = '{"v":1,"expires":1800000060000,"value":"hello"}'
const counter =
  '{"v":1,"expires":1800000090000,"counter":{"count":3,"previous":4,"granted":1,"ends":1800000030000,"owner":"192.0.2.1"}}'
const charge = { cost: 1, limit: 10, window: 60, sliding: true }

async function expectSamples(store) {
  stoppedClock()
  expect(await store.get('greeting')).toBe('hello')
  expect(await store.count('visits', charge)).toEqual({
    accepted: true,
    used: 6,
    granted: 1,
    resetAt: 1_800_000_030_000,
    owner: '192.0.2.1',
  })
}

const records = () =>
  new Map([
    [`dunder:${names.greeting}`, value],
    [`dunder:${names.visits}`, counter],
  ])

/** A memcached client over a map, which lists the writes it is asked for. */
function mapMemcached(map, writes = []) {
  return {
    get: async (key) => ({ value: map.get(key) ?? null }),
    set: async (key, text) => writes.push(['set', key, text]),
    add: async (key, text, { expires }) => writes.push(['add', key, text, expires]) > 0,
    delete: async (key) => writes.push(['delete', key]),
  }
}

async function connectToRedis() {
  const server = await startRedis()
  const redis = new Redis(server.url)
  onTestFinished(() => {
    redis.disconnect()
    return server.stop()
  })
  return redis
}

describe('store records of format 1', () => {
  it.each([
    ['a cache', () => cacheStore(records())],
    ['Workers KV', () => kvStore(mapKv(records()))],
    ['memcached', () => memcachedStore(mapMemcached(records()))],
  ])('are read from %s', (_, open) => expectSamples(open()))

  it('are read from Deno KV, and written back under the same key', async () => {
    const stored = {
      [`["dunder","${names.greeting}"]`]: value,
      [`["dunder","${names.visits}"]`]: counter,
    }
    const written = []
    const transaction = {
      check: () => transaction,
      set: (key) => written.push(key) && transaction,
      commit: async () => ({ ok: true }),
    }
    const get = async (key) => ({ value: stored[JSON.stringify(key)], versionstamp: '1' })
    await expectSamples(denoKvStore({ get, atomic: () => transaction }))
    expect(written).toEqual([['dunder', names.visits]])
  })

  it('are read from Deno KV as UTF-8 too', () => {
    const get = async ([, name]) => ({
      value: new TextEncoder().encode(records().get(`dunder:${name}`)),
      versionstamp: '1',
    })
    const transaction = {
      check: () => transaction,
      set: () => transaction,
      commit: async () => ({ ok: true }),
    }
    return expectSamples(denoKvStore({ get, atomic: () => transaction }))
  })

  it('are read from a folder', () => {
    const folder = temporaryFolder()
    for (const [name, text] of Object.entries({
      [names.greeting]: value,
      [names.visits]: counter,
    })) {
      mkdirSync(join(folder, name.slice(0, 2)))
      writeFileSync(join(folder, name.slice(0, 2), name), text)
    }
    return expectSamples(fileStore(folder))
  })

  it.runIf(isInstalled('redis-server'))('are read from Redis, and later ones are not', async () => {
    const redis = await connectToRedis()
    await redis.set(`dunder:{${names.greeting}}`, 'v1 value "hello"')
    await redis.set(`dunder:{${names.visits}}`, 'v1 counter 3 4 1 1800000030000 "192.0.2.1"')
    await expectSamples(redisStore(redis))
    await redis.set(`dunder:{${names.visits}}`, 'v2 something new')
    await expect(redisStore(redis).count('visits', charge)).rejects.toThrow('format 2')
  })

  it('are not confused with a later format', async () => {
    const store = cacheStore(new Map([[`dunder:${names.visits}`, '{"v":2}']]))
    await expect(store.count('visits', charge)).rejects.toThrow('format 2')
  })
})

describe('Durable Object messages of version 1', () => {
  const address = 'https://store.invalid/v1'

  // A call and its result, then what the object holds, is sent and replies.
  describe.each([
    [['get', 'greeting'], 'hello', value, '{"type":"get"}', '{"result":"hello"}'],
    [['get', 'visits'], undefined, undefined, '{"type":"get"}', '{}'],
    [
      ['set', 'greeting', 'hi', 60],
      undefined,
      value,
      '{"type":"set","value":"hi","ttl":60}',
      '{"result":true}',
    ],
    [
      ['add', 'greeting', 'hi', 60],
      false,
      value,
      '{"type":"add","value":"hi","ttl":60}',
      '{"result":false}',
    ],
    [['delete', 'greeting'], undefined, value, '{"type":"delete"}', '{}'],
    [
      ['count', 'visits', { ...charge, grant: 1, owner: '192.0.2.2', peek: true }],
      { accepted: true, used: 5, granted: 1, resetAt: 1_800_000_030_000, owner: '192.0.2.1' },
      counter,
      '{"type":"count","charge":{"cost":1,"limit":10,"window":60,"sliding":true,"grant":1,"owner":"192.0.2.2","peek":true}}',
      '{"result":{"accepted":true,"used":5,"granted":1,"resetAt":1800000030000,"owner":"192.0.2.1"}}',
    ],
  ])('for %j', ([method, key, ...rest], result, held, body, reply) => {
    it('are sent, and their replies read, by the store', async () => {
      const sent = []
      const get = (name) => ({
        fetch: async (url, init) => sent.push({ name, url, ...init }) && new Response(reply),
      })
      const store = durableStore({ idFromName: (name) => name, get })
      expect(await store[method](key, ...rest)).toEqual(result)
      expect(sent).toEqual([{ name: names[key], url: address, method: 'POST', body }])
    })

    it('are answered by the object', async () => {
      stoppedClock()
      const get = async (name) => (name === 'entry' ? held : undefined)
      const storage = { get, put() {}, setAlarm() {}, deleteAlarm() {}, deleteAll() {} }
      const message = new Request(address, { method: 'POST', body })
      expect(await (await new StoreObject({ storage }).fetch(message)).text()).toBe(reply)
    })
  })

  it('are not confused with a later version', async () => {
    const message = new Request('https://store.invalid/v2', { method: 'POST', body: '{}' })
    expect((await new StoreObject({ storage: new Map() }).fetch(message)).status).toBe(404)
  })
})

it.runIf(isInstalled('redis-server'))(
  'keeps a Redis receipt for a minute, and answers a repeat from it',
  async () => {
    const call = '00000000-0000-4000-8000-000000000000'
    const uuid = vi.spyOn(crypto, 'randomUUID').mockReturnValue(call)
    onTestFinished(() => uuid.mockRestore())
    const redis = await connectToRedis()
    stoppedClock()
    const receipt = `dunder:{${names.visits}}:${call}`

    await redisStore(redis).count('visits', charge)
    expect(await redis.get(receipt)).toBe('yes v1 counter 1 0 0 1800000060000 null')
    expect(await redis.ttl(receipt)).toSatisfy((seconds) => seconds > 0 && seconds <= 60)

    await redis.set(receipt, 'yes v1 counter 7 0 0 1800000060000 null')
    expect(await redisStore(redis).count('visits', charge)).toMatchObject({
      accepted: true,
      used: 7,
    })
  },
)

// Two releases keep each other out only while they agree on these names.
describe('a lock', () => {
  it('in memcached is a key beside the record', async () => {
    stoppedClock()
    const writes = []
    await memcachedStore(mapMemcached(new Map(), writes)).set('greeting', 'hello', 60)
    expect(writes).toEqual([
      ['add', `dunder:${names.greeting}:lock`, expect.stringMatching(/^[\da-f-]{36}$/), 11],
      ['set', `dunder:${names.greeting}`, value],
      ['delete', `dunder:${names.greeting}:lock`],
    ])
  })

  it('in a folder is an empty file beside the record, taken over when it is old', async () => {
    const folder = temporaryFolder()
    const shelf = join(folder, '82')
    mkdirSync(shelf)
    for (const suffix of ['.lock', '.lock.break', '.new']) {
      writeFileSync(join(shelf, names.greeting + suffix), '')
      utimesSync(join(shelf, names.greeting + suffix), 0, Date.now() / 1000 - 11)
    }
    await fileStore(folder).set('greeting', 'hello', 60)
    expect(readdirSync(shelf)).toEqual([names.greeting])
  })
})
