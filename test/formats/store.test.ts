import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { StoreObject } from 'dunder/cloudflare'
import { fileStore } from 'dunder/fs'
import { cacheStore, redisStore } from 'dunder/store'
import { Redis } from 'ioredis'
import { describe, expect, it, onTestFinished } from 'vitest'
import { stoppedClock, temporaryFolder } from '../store/fakes.ts'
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

describe('store records of format 1', () => {
  it('are read from a key-value back end', () => {
    const records = [
      [`dunder:${names.greeting}`, value],
      [`dunder:${names.visits}`, counter],
    ]
    return expectSamples(cacheStore(new Map(records)))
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

  it('are read by a Durable Object, for a message of version 1', async () => {
    stoppedClock()
    const object = new StoreObject({ storage: new Map([['entry', value]]) })
    const message = new Request('https://store.invalid/v1', {
      method: 'POST',
      body: '{"type":"get"}',
    })
    expect(await (await object.fetch(message)).text()).toBe('{"result":"hello"}')
  })

  it.runIf(isInstalled('redis-server'))('are read from Redis, and later ones are not', async () => {
    const server = await startRedis()
    const redis = new Redis(server.url)
    onTestFinished(() => {
      redis.disconnect()
      return server.stop()
    })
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
