// The edges of the stated limits that no module's own tests stand on.
import { createJwt } from 'dunder/auth'
import { kvStore } from 'dunder/cloudflare'
import { RateLimiter } from 'dunder/rate-limit'
import { memoryStore } from 'dunder/store'
import { validator } from 'dunder/validation'
import { afterEach, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { groupApp } from '../support/group-app.ts'

afterEach(() => vi.useRealTimers())

it.each(['int', 'integer', 'number'])('(:%s) takes 15 digits, and not 16', async (name) => {
  const { app } = groupApp((router) => router.get(`/(:${name})`, ({ args }) => args))
  expect(await (await app.request('/999999999999999')).json()).toEqual([999_999_999_999_999])
  expect((await app.request('/1000000000000000')).status).toBe(404)
})

it("a 422 lists 200 of a schema's issues, and leaves out the rest", async () => {
  const { app } = groupApp((router) => router.post('/', { body: z.array(z.number()) }, () => {}))
  const listed = async (length) => {
    const body = JSON.stringify(Array(length).fill('x'))
    const headers = { 'Content-Type': 'application/json' }
    const response = await app.request('/', { method: 'POST', body, headers })
    return [response.status, Object.keys((await response.json()).errors).length]
  }
  expect(await listed(200)).toEqual([422, 200])
  expect(await listed(201)).toEqual([422, 200])
})

it.each([
  ['9007199254740991', true],
  ['9007199254740992', false],
  ['-9007199254740991', true],
  ['-9007199254740992', false],
])('%s as an integer is accepted: %s', (n, isAccepted) => {
  expect(validator({ n: 'integer' }).validateSync({ n }).ok).toBe(isAccepted)
})

it.each([
  ['table', (name) => `unique:${name},email`],
  ['column', (name) => `unique:users,${name}`],
])('the name of a %s has 63 characters, and not 64', (_, rule) => {
  const database = { has: async () => false }
  const build = (length) => () => validator({ email: rule('a'.repeat(length)) }, { database })
  expect(build(63)).not.toThrow()
  expect(build(64)).toThrow(TypeError)
})

it.each([
  ['HS256', 32],
  ['HS384', 48],
  ['HS512', 64],
])('a secret for %s has %i bytes, and not one fewer', (algorithm, bytes) => {
  expect(() => createJwt({ algorithm, secret: 's'.repeat(bytes) })).not.toThrow()
  expect(() => createJwt({ algorithm, secret: 's'.repeat(bytes - 1) })).toThrow(TypeError)
})

it("a limiter's window is 0.001 s, and no shorter", () => {
  expect(() => new RateLimiter({ window: 0.001 })).not.toThrow()
  expect(() => new RateLimiter({ window: 0.0009 })).toThrow(RangeError)
})

it('a limiter waits 3,000 ms for its store, and no longer', async () => {
  vi.useFakeTimers()
  const store = Object.assign(Object.create(memoryStore()), { count: () => new Promise(() => {}) })
  const limiter = new RateLimiter({ store, failure: 'closed', onError() {} })
  let result
  limiter.check('a').then((checked) => {
    result = checked
  })
  await vi.advanceTimersByTimeAsync(2999)
  expect(result).toBeUndefined()
  await vi.advanceTimersByTimeAsync(1)
  expect(result).toMatchObject({ allowed: false })
})

it('a memory store holds 100,000 entries, and drops one for the next', () => {
  const store = memoryStore()
  const fill = (from, to) => {
    for (let key = from; key < to; key++) store.set(`${key}`, 'a', 600)
  }
  const kept = (count) => [...Array(count).keys()].filter((key) => store.get(`${key}`)).length
  fill(0, 100_000)
  expect(kept(100_000)).toBe(100_000)
  fill(100_000, 100_001)
  expect(kept(100_001)).toBe(100_000)
})

it.each([
  [3, 'stored'],
  [4, 'refused'],
])('a value that KV throttles %i times is %s at the fourth try', async (throttled, outcome) => {
  vi.useFakeTimers({ toFake: ['setTimeout'] })
  let tries = 0
  const put = async () => {
    if (++tries <= throttled) throw new Error('KV PUT failed: 429 Too Many Requests')
  }
  let settled
  kvStore({ get: async () => null, put, delete: put })
    .set('a', 'b', 60)
    .then(
      () => 'stored',
      () => 'refused',
    )
    .then((result) => {
      settled = result
    })
  await vi.waitFor(() => expect(settled).toBeDefined(), { interval: 250, timeout: 50_000 })
  expect([settled, tries]).toEqual([outcome, 4])
})

it("an isolate's notes on KV are dropped past 8 MiB", async () => {
  // Reads never show a write, so whatever the store can still give comes from its notes.
  const store = kvStore({ get: async () => null, put: async () => {}, delete: async () => {} })
  const value = 'a'.repeat(16_384)
  for (let key = 0; key <= 512; key++) await store.set(`${key}`, value, 600)
  expect([await store.get('0'), await store.get('512')]).toEqual([undefined, value])
})
