import { RateLimiter } from 'dunder/rate-limit'
import { cacheStore, memoryStore } from 'dunder/store'
import fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { stoppedClock } from '../store/fakes.ts'

describe('RateLimiter', () => {
  it('tells how a client stands, before and after its limit', async () => {
    const at = stoppedClock()
    const limiter = new RateLimiter({ limit: 1, window: 60 })
    expect(await limiter.check('user')).toMatchObject({ allowed: true, used: 1, retryAfter: 0 })
    at(20.5)
    expect(await limiter.check('user')).toEqual({
      allowed: false,
      limit: 1,
      window: 60,
      used: 1,
      remaining: 0,
      granted: 0,
      reset: 1_800_000_060,
      retryAfter: 40,
      openedBy: undefined,
      sameAddress: false,
      degraded: false,
      headers: {
        'RateLimit-Policy': '"1-in-60s";q=1;w=60',
        RateLimit: '"1-in-60s";r=0;t=40',
        'X-RateLimit-Limit': '1',
        'X-RateLimit-Remaining': '0',
        'X-RateLimit-Reset': '1800000060',
        'Retry-After': '40',
      },
    })
    at(60)
    expect((await limiter.check('user')).allowed).toBe(true)
  })

  it('allows 10 a minute by default', () => {
    expect(new RateLimiter()).toMatchObject({ limit: 10, window: 60 })
  })

  it('looks without spending, and resets', async () => {
    const limiter = new RateLimiter({ limit: 3 })
    expect([await limiter.remaining(7), await limiter.has(7)]).toEqual([3, false])
    await limiter.check(7, { cost: 2 })
    expect([await limiter.remaining(7), await limiter.has(7)]).toEqual([1, true])
    expect((await limiter.peek(7, { cost: 2 })).allowed).toBe(false)
    await limiter.reset(7)
    expect([await limiter.remaining(7), await limiter.has(7)]).toEqual([3, false])
  })

  it('grants extra requests for the current window only', async () => {
    const at = stoppedClock()
    const limiter = new RateLimiter({ limit: 1 })
    await limiter.check('user')
    expect(await limiter.continue('user', 2)).toMatchObject({ remaining: 2, granted: 2 })
    expect((await limiter.check('user', { cost: 2 })).allowed).toBe(true)
    expect((await limiter.check('user')).allowed).toBe(false)
    at(60)
    expect(await limiter.peek('user')).toMatchObject({ remaining: 1, granted: 0 })
  })

  it('knows which address opened a key', async () => {
    const limiter = new RateLimiter()
    const from = (ip) => limiter.check({ key: 'user', ip })
    expect(await from('192.0.2.1')).toMatchObject({ sameAddress: true, openedBy: '192.0.2.1' })
    expect(await from('192.0.2.2')).toMatchObject({ sameAddress: false, openedBy: '192.0.2.1' })
    expect((await from('::ffff:192.0.2.1')).sameAddress).toBe(true)
  })

  it('shares counts only between limiters that agree', async () => {
    const store = memoryStore()
    const used = async (options) =>
      (await new RateLimiter({ store, ...options }).check('user')).used
    const differing = [
      {},
      { limit: 5 },
      { window: 5 },
      { algorithm: 'sliding' },
      { namespace: 'a' },
    ]
    expect(await Promise.all(differing.map(used))).toEqual([1, 1, 1, 1, 1])
    expect([await used({}), await used({ namespace: 'a', limit: 99 })]).toEqual([2, 2])
  })

  it.each([
    [{ limit: -1 }, 'limit must be a whole number'],
    [{ limit: 1e12 + 1 }, 'limit must be a whole number'],
    [{ limit: '10' }, 'limit must be a whole number'],
    [{ window: 0 }, 'window must be from 0.001'],
    [{ window: 315_360_001 }, 'window must be from 0.001'],
    [{ timeout: 2 ** 31 }, 'timeout must be from 1'],
    [{ ipv6Prefix: 129 }, 'ipv6Prefix must be'],
    [{ algorithm: 'leaky' }, 'one of fixed, sliding'],
    [{ failure: 'close' }, 'one of open, closed'],
    [{ name: 'a"b' }, 'goes in a header'],
    [{ name: 'n'.repeat(65) }, 'goes in a header'],
    [{ format: 'yaml' }, 'or a media type'],
    [{ store: new Map() }, 'must be a Store'],
  ])('refuses %o at once', (options, message) => {
    expect(() => new RateLimiter(options)).toThrow(message)
  })
})

describe('who is counted', () => {
  it.each([
    ['2001:db8:1:2::1', '2001:DB8:1:2:ffff::9', 64, 2],
    ['2001:db8:1:2::1', '2001:db8:1:3::1', 64, 1],
    ['2001:db8:1:200::1', '2001:db8:1:2ff::1', 56, 2],
    ['2001:db8:1:200::1', '2001:db8:1:300::1', 56, 1],
    ['2001:db8::1', '2001:db8::2', 128, 1],
    ['192.0.2.1', '::ffff:c000:201', 64, 2],
    ['::ffff:192.0.2.1', '::ffff:192.0.2.2', 64, 1],
  ])('after %s, %s at /%i has used %i', async (first, second, ipv6Prefix, used) => {
    const limiter = new RateLimiter({ ipv6Prefix })
    await limiter.check({ ip: first })
    expect((await limiter.check({ ip: second })).used).toBe(used)
  })

  it("does not let a key spend an address's quota", async () => {
    const limiter = new RateLimiter()
    await limiter.check('192.0.2.1')
    expect(await limiter.has({ ip: '192.0.2.1' })).toBe(false)
  })

  it('hashes keys past 128 characters, and keeps them apart', async () => {
    const limiter = new RateLimiter({ store: memoryStore({ maxSize: 2000 }) })
    const used = []
    for (const key of ['k'.repeat(129), 'k'.repeat(1e5), 'k'.repeat(129)]) {
      used.push((await limiter.check(key)).used)
    }
    expect(used).toEqual([1, 1, 2])
  })

  it.each(['', undefined, null, {}, { ip: 'unknown' }])('has no bucket for %o', async (client) => {
    const checking = new RateLimiter().check(client)
    await expect(checking).rejects.toMatchObject({ code: 'rate_limit_key_missing' })
  })

  it.each([Number.NaN, { key: {} }])('refuses the key %o', async (client) => {
    await expect(new RateLimiter().check(client)).rejects.toThrow('text or a finite number')
  })

  it('counts any key, from any address', async () => {
    const ip = fc.oneof(fc.string(), fc.ipV4Extended(), fc.ipV6())
    const key = fc.string({ unit: 'binary', minLength: 1, maxLength: 200 })
    const property = fc.asyncProperty(fc.record({ key, ip }), async (client) => {
      const limiter = new RateLimiter({ limit: 1, failure: 'closed' })
      await limiter.check(client)
      expect(await limiter.check(client)).toMatchObject({ allowed: false, degraded: false })
    })
    await fc.assert(property, { seed: 5, numRuns: 300 })
  })
})

describe('a sliding window', () => {
  it('lets the last window fade instead of starting afresh', async () => {
    const at = stoppedClock()
    const limiter = new RateLimiter({ limit: 100, window: 60, algorithm: 'sliding' })
    await limiter.check('user', { cost: 100 })
    const remaining = []
    for (const second of [59, 60, 75, 105, 120]) {
      at(second)
      remaining.push(await limiter.remaining('user'))
    }
    expect(remaining).toEqual([0, 0, 25, 75, 100])
  })

  it('names the first millisecond at which a refused cost fits', () => {
    const at = stoppedClock()
    const steps = fc.array(fc.tuple(fc.nat(9000), fc.integer({ min: 1, max: 7 })), { minLength: 9 })
    const property = fc.property(steps, (series) => {
      const store = memoryStore()
      let elapsed = 0
      for (const [wait, cost] of series) {
        elapsed += wait
        at(elapsed / 1000)
        const charge = { cost, limit: 7, window: 10, sliding: true }
        const { accepted, resetAt } = store.count('key', charge)
        if (accepted) continue
        const fits = [resetAt - 1, resetAt].map((time) => {
          vi.setSystemTime(time)
          return store.count('key', { ...charge, peek: true }).accepted
        })
        expect(fits).toEqual([false, true])
      }
    })
    fc.assert(property, { seed: 5, numRuns: 300 })
  })
})

describe('waiting', () => {
  async function spent(window) {
    vi.useFakeTimers({ now: 0 })
    onTestFinished(() => vi.useRealTimers())
    const limiter = new RateLimiter({ limit: 1, window })
    await limiter.check('job')
    return limiter
  }
  async function outcome(waiting) {
    const ending = waiting.then(({ allowed }) => [allowed, Date.now()])
    await vi.runAllTimersAsync()
    return ending
  }

  it('takes the slot as soon as it is free', async () => {
    const limiter = await spent(2.5)
    expect(await outcome(limiter.wait('job', { timeout: 10_000 }))).toEqual([true, 2500])
    expect(await limiter.remaining('job')).toBe(0)
  })

  it('gives the refusal at the deadline', async () => {
    const limiter = await spent(60)
    expect(await outcome(limiter.wait('job', { timeout: 1500 }))).toEqual([false, 1500])
  })

  it('notices a slot that is freed early', async () => {
    const limiter = await spent(60)
    setTimeout(() => limiter.reset('job'), 250)
    const waiting = limiter.wait('job', { timeout: 5000, interval: 100 })
    expect(await outcome(waiting)).toEqual([true, 300])
  })

  it('stops when its signal is aborted', async () => {
    const limiter = await spent(60)
    const controller = new AbortController()
    const waiting = limiter.wait('job', { timeout: 5000, signal: controller.signal })
    await vi.advanceTimersByTimeAsync(10)
    controller.abort(new Error('No longer wanted'))
    await expect(waiting).rejects.toThrow('No longer wanted')
    expect(vi.getTimerCount()).toBe(0)
  })
})

describe('a refusal from a remote store', () => {
  async function refused(options) {
    const at = stoppedClock()
    const store = cacheStore(new Map())
    const limiter = new RateLimiter({ store, limit: 2, ...options })
    await limiter.check('user', { cost: 2 })
    await limiter.check('user')
    return { at, limiter, store, count: vi.spyOn(store, 'count') }
  }

  it('is repeated until the re-check interval has passed', async () => {
    const { at, limiter, store, count } = await refused()
    await new RateLimiter({ store, limit: 2 }).reset('user')
    at(4.999)
    expect(await limiter.check('user', { cost: 2 })).toMatchObject({ retryAfter: 56 })
    expect(count).not.toHaveBeenCalled()
    at(5)
    expect((await limiter.check('user')).allowed).toBe(true)
  })

  it.each([
    ['the window ends', ({ at }) => at(1)],
    ['a reset', ({ limiter }) => limiter.reset('user')],
    ['a grant', ({ limiter }) => limiter.continue('user')],
  ])('is dropped with %s', async (_, change) => {
    const setting = await refused({ window: 1 })
    await change(setting)
    expect((await setting.limiter.check('user')).allowed).toBe(true)
  })

  it('is forgotten after 10,000 others', async () => {
    stoppedClock()
    const memory = memoryStore()
    const count = vi.fn(async (key, charge) => memory.count(key, charge))
    const limiter = new RateLimiter({ store: { ...memory, count }, limit: 0 })
    for (let key = 0; key <= 10_000; key++) await limiter.check(key)
    count.mockClear()
    for (const key of [1, 0]) await limiter.check(key)
    expect(count.mock.calls.map(([key]) => key.split(':').at(-1))).toEqual(['0'])
  })

  it('does not hold for a higher limit, or a cost that fits', async () => {
    const { limiter } = await refused()
    expect((await limiter.check('user', { limit: 5, cost: 4 })).allowed).toBe(false)
    expect((await limiter.check('user', { limit: 5, cost: 3 })).allowed).toBe(true)
  })
})

describe('respond', () => {
  const data = { error: 'Wait <{retry}> s', retry: '{retry}', 'a b': [1] }

  it.each([
    ['{remaining} of {limit}, {reset}', 'text', 'text/plain', '0 of 0, 1800000060'],
    ['Wait {retry} {other}', 'json', 'application/json', '{"message":"Wait 60 {other}"}'],
    ['<b>{retry}</b>', 'html', 'text/html', '<b>60</b>'],
    ['<wait>{retry}</wait>', 'xml', 'application/xml', '<wait>60</wait>'],
    ['wait,{retry}', 'text/csv', 'text/csv', 'wait,60'],
    [data, undefined, 'application/json', '{"error":"Wait <60> s","retry":60,"a b":[1]}'],
    [data, 'text', 'text/plain', 'error: Wait <60> s\nretry: 60\na b: [1]'],
    [{ a: '<' }, 'html', 'text/html', '<!doctype html><dl><dt>a</dt><dd>&#60;</dd></dl>'],
    [
      data,
      'xml',
      'application/xml',
      '<response><error>Wait &#60;60&#62; s</error><retry>60</retry><item><item>1</item></item></response>',
    ],
  ])('writes %j as %s', async (message, format, type, body) => {
    stoppedClock()
    const limiter = new RateLimiter({ limit: 0, message, format })
    const response = limiter.respond(await limiter.check('user'))
    expect(response.status).toBe(429)
    expect(response.headers.get('Content-Type').split(';')[0]).toBe(type)
    expect(await response.text()).toBe(body)
  })

  it('writes a problem by default, with the headers of the result and of the caller', async () => {
    stoppedClock()
    const limiter = new RateLimiter({ limit: 0 })
    const response = limiter.respond(await limiter.check('user'), { Link: '</plans>' })
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'retry-after': '60',
      'x-ratelimit-limit': '0',
      link: '</plans>',
    })
    expect(await response.json()).toMatchObject({ code: 'rate_limit_exceeded', retryAfter: 60 })
  })
})

it('repeats a refusal for `recheck` seconds before it asks the store again', async () => {
  const setClock = stoppedClock()
  const memory = memoryStore()
  const count = vi.fn(async (key, charge) => memory.count(key, charge))
  const limiter = new RateLimiter({ store: { ...memory, count }, limit: 0, recheck: 2 })
  const askedBy = async (seconds) => {
    setClock(seconds)
    await limiter.check('user')
    return count.mock.calls.length
  }
  expect([await askedBy(0), await askedBy(1.999), await askedBy(2)]).toEqual([1, 1, 2])
})
