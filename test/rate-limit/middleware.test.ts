import { ExceptionHandler, HttpController, json } from 'dunder'
import { kvStore } from 'dunder/cloudflare'
import { RateLimiter, rateLimit } from 'dunder/rate-limit'
import { memoryStore } from 'dunder/store'
import { testApp } from 'dunder/testing'
import { Hono } from 'hono'
import { describe, expect, it, vi } from 'vitest'
import { mapKv, stoppedClock } from '../store/fakes.ts'
import { appOf, from } from '../support/app.ts'

const client = from('192.0.2.1')

const page = (use = [], input = {}) =>
  class extends HttpController {
    static use = use
    static input = input
    get() {
      return 'ok'
    }
    post() {
      return 'ok'
    }
  }

const limited = (options, appOptions) => appOf({ '/': page([rateLimit(options)]) }, appOptions)

/** The statuses of requests sent in turn, each a path or a method and a path. */
async function statuses(app, ...requests) {
  const answers = []
  for (const request of requests) {
    const [path, method = 'GET'] = request.split(' ').reverse()
    answers.push((await app.request(path, { method }, client)).status)
  }
  return answers
}

describe('rateLimit', () => {
  it('refuses with a problem, and tells the quota on every response', async () => {
    stoppedClock()
    const app = limited({ limit: 1, name: 'api' })
    const first = await app.request('/', {}, client)
    const second = await app.request('/', {}, client)
    expect(first.headers.get('RateLimit')).toBe('"api";r=0;t=60')
    expect(first.headers.has('Retry-After')).toBe(false)
    expect(second.headers.get('Retry-After')).toBe('60')
    expect(second.headers.get('X-RateLimit-Reset')).toBe('1800000060')
    expect(await second.json()).toEqual({
      type: 'about:blank',
      title: 'Too Many Requests',
      status: 429,
      code: 'rate_limit_exceeded',
      detail: 'Too many requests. Try again in 60 s.',
      retryAfter: 60,
    })
    expect((await app.request('/', {}, from('192.0.2.2'))).status).toBe(200)
  })

  it('takes its store from a function, and waits only for one that is async', async () => {
    const store = memoryStore()
    const later = limited({ limit: 1, store: async () => store })
    expect(await statuses(later, '/', '/')).toEqual([200, 429])
    const atOnce = limited({ limit: 2, store: () => store })
    await statuses(atOnce, '/')
    expect(atOnce.fetch(new Request('http://localhost/'), client).status).toBe(200)
  })

  it('keeps a route synchronous with the memory store', async () => {
    const app = limited({ limit: ({ params }) => params.limit ?? 5 })
    await app.request('/', {}, client)
    expect(app.fetch(new Request('http://localhost/'), client).status).toBe(200)
  })

  it('covers the whole app, a folder, or one method', async () => {
    const app = appOf({
      '/api': page([rateLimit({ limit: 2 })]),
      '/api/a': page(),
      '/login': page([], { post: { use: [rateLimit({ limit: 1 })] } }),
    }).use(rateLimit({ limit: 7 }))
    expect(await statuses(app, '/api', '/api/a', '/api/a')).toEqual([200, 200, 429])
    expect(await statuses(app, 'POST /login', 'POST /login', '/login')).toEqual([200, 429, 200])
    expect(await statuses(app, '/missing', '/missing')).toEqual([404, 429])
  })

  it('works in a plain Hono app', async () => {
    const store = memoryStore()
    const app = new Hono()
      .use(rateLimit({ store, limit: 2 }), rateLimit({ store, limit: 2 }))
      .get('/', (c) => c.text('ok'))
    const response = await app.request('/', {}, client)
    expect(response.headers.get('RateLimit-Policy')).toBe(
      '"2-in-60s";q=2;w=60, "2-in-60s";q=2;w=60',
    )
    expect(await statuses(app, '/', '/')).toEqual([200, 429])
  })

  it('computes key, limit and cost from the context', async () => {
    class Api extends HttpController {
      enter() {
        return { plan: this.request.query('plan') }
      }
    }
    const byPlan = rateLimit({
      key: ({ context }) => context.plan,
      limit: async ({ context }) => ({ free: 2, pro: 10 })[context.plan],
      cost: ({ params }) => Number(params.rows),
    })
    const app = appOf({ '/': Api, '/__rows': page([byPlan]) })
    const requests = ['/3?plan=free', '/2?plan=free', '/9?plan=pro', '/2?plan=pro', '/1?plan=pro']
    expect(await statuses(app, ...requests)).toEqual([429, 200, 200, 429, 200])
  })

  it('counts by address when the key is empty', async () => {
    const app = limited({ limit: 1, key: ({ request }) => request.query('key') })
    expect(await statuses(app, '/?key=', '/', '/?key=a')).toEqual([200, 429, 200])
    expect((await app.request('/', {}, from('192.0.2.2'))).status).toBe(200)
  })

  it('fails loudly when it knows neither key nor address', async () => {
    const log = vi.fn()
    const response = await limited({}, { log }).request('/')
    expect([response.status, (await response.json()).code]).toEqual([500, 'rate_limit_key_missing'])
    expect(log).toHaveBeenCalledOnce()
  })

  it.each([
    [{ limit: () => undefined }, 'limit must be'],
    [{ cost: () => -1 }, 'cost must be'],
    [{ store: () => ({}) }, 'must be a Store'],
    [{ store: async () => ({}) }, 'must be a Store'],
  ])('does not let a request in on a computed %o that is wrong', async (options, message) => {
    const log = vi.fn()
    expect(await statuses(limited(options, { log }), '/')).toEqual([500])
    expect(log.mock.calls[0][1].message).toContain(message)
  })

  it('refuses a key that is not a function', () => {
    expect(() => rateLimit({ key: 'X-Api-Key' })).toThrow('key must be a function')
  })

  it('skips what it is told to', async () => {
    const app = limited({ limit: 1, skip: async ({ request }) => request.is('GET') })
    expect(await statuses(app, '/', '/', 'POST /', 'POST /')).toEqual([200, 200, 200, 429])
  })

  it('lists several policies, and gives the older headers to the tightest', async () => {
    stoppedClock()
    const use = [
      rateLimit({ name: 'daily', limit: 100, window: 86_400 }),
      rateLimit({ name: 'burst', limit: 1, window: 1 }),
      rateLimit({ name: 'minute', limit: 10 }),
    ]
    const app = appOf({ '/': page(use) })
    expect(Object.fromEntries((await app.request('/', {}, client)).headers)).toMatchObject({
      'ratelimit-policy': '"daily";q=100;w=86400, "burst";q=1;w=1, "minute";q=10;w=60',
      ratelimit: '"daily";r=99;t=86400, "burst";r=0;t=1, "minute";r=9;t=60',
      'x-ratelimit-limit': '1',
    })
    expect(Object.fromEntries((await app.request('/', {}, client)).headers)).toMatchObject({
      ratelimit: '"daily";r=98;t=86400, "burst";r=0;t=1',
      'retry-after': '1',
    })
  })

  it.each([
    ['ietf', 'ratelimit ratelimit-policy retry-after'],
    ['legacy', 'retry-after x-ratelimit-limit x-ratelimit-remaining x-ratelimit-reset'],
    ['none', 'retry-after'],
  ])('sends the %s headers', async (headers, names) => {
    const response = await limited({ limit: 0, headers }).request('/', {}, client)
    expect([...response.headers.keys()].filter((name) => /rate|retry/.test(name)).join(' ')).toBe(
      names,
    )
  })

  it.each([
    ['an error file', {}, '"rate_limit_exceeded"'],
    ['a message', { message: 'Wait {retry} s', format: 'text' }, 'Wait 60 s'],
    ['onRefused', { onRefused: ({ limit }) => json({ limit }, { status: 429 }) }, '{"limit":0}'],
    ['an error file, when onRefused only listens', { onRefused() {} }, '"rate_limit_exceeded"'],
  ])('lets %s write the refusal, and keeps its headers', async (_, options, body) => {
    stoppedClock()
    class Errors extends ExceptionHandler {
      exec = ({ code, status }) => json(code, { status })
    }
    const app = appOf({ '/': page([rateLimit({ limit: 0, ...options })]), '/_error': Errors })
    const response = await app.request('/', {}, client)
    expect(await response.text()).toBe(body)
    expect(response.headers.get('Retry-After')).toBe('60')
    expect(response.headers.get('X-RateLimit-Remaining')).toBe('0')
  })

  it('repeats a refusal for free although the store is made for each request', async () => {
    stoppedClock()
    const LIMITS = mapKv()
    const get = vi.spyOn(LIMITS, 'get')
    const app = limited({ limit: 1, store: (c) => kvStore(c.env.LIMITS) })
    const { request } = testApp(app, { env: { LIMITS } })
    for (let turn = 0; turn < 5; turn++) await request('/')
    expect(get).toHaveBeenCalledTimes(2)
  })
})

describe('limiters on one store', () => {
  function instance(store) {
    const one = () => rateLimit({ store, limit: 1 })
    return appOf({
      '/login': page([one()]),
      '/login/help': page(),
      '/signup': page([one()]),
      '/twice': page([one(), one()]),
      '/methods': page([], { get: { use: [one()] }, post: { use: [one()] } }),
    })
  }
  const everywhere = ['/login', '/signup', '/twice', '/methods', 'POST /methods']

  it('keep their own counts, even with the same settings', async () => {
    expect(await statuses(instance(memoryStore()), ...everywhere)).toEqual([
      200, 200, 200, 200, 200,
    ])
  })

  it('find their counts in another instance, whatever it has served first', async () => {
    const store = memoryStore()
    await statuses(instance(store), '/login', 'POST /methods')
    const requests = ['/signup', '/methods', '/login/help', 'POST /methods']
    expect(await statuses(instance(store), ...requests)).toEqual([200, 200, 429, 429])
  })

  it('keep their own counts when other middleware calls them', async () => {
    const store = memoryStore()
    const wrapped = () => {
      const limit = rateLimit({ store, limit: 1 })
      return page([(c, next) => limit(c, next)])
    }
    const app = appOf({ '/a': wrapped(), '/b': wrapped() })
    expect(await statuses(app, '/a', '/b', '/b')).toEqual([200, 200, 429])
  })

  it('share by namespace, also with a RateLimiter that manages them', async () => {
    const options = { store: memoryStore(), limit: 1, namespace: 'auth' }
    const app = appOf({ '/a': page([rateLimit(options)]), '/b': page([rateLimit(options)]) })
    expect(await statuses(app, '/a', '/b')).toEqual([200, 429])
    await new RateLimiter(options).reset({ ip: '192.0.2.1' })
    expect(await statuses(app, '/b')).toEqual([200])
  })
})

describe.each([
  ['rejects', () => Promise.reject(new Error('Down')), 'Down'],
  ['throws', () => JSON.parse('{'), 'JSON'],
  ['never answers', () => new Promise(() => {}), 'did not answer in 5 ms'],
])('when the store %s', (_, count, reason) => {
  const broken = { store: { ...memoryStore(), count }, timeout: 5 }

  it('lets requests in, and logs once a second without the key', async () => {
    stoppedClock()
    const log = vi.fn()
    const app = limited({ ...broken, key: () => 'secret' }, { log })
    expect(await statuses(app, '/', '/')).toEqual([200, 200])
    expect(log.mock.calls).toEqual([
      ["GET / could not use the rate limit's store, and failed open", expect.anything()],
    ])
    expect(log.mock.calls[0][1].message).toContain(reason)
  })

  it('answers 503 if it is to fail closed, whatever its hook does', async () => {
    const onError = vi.fn(() => Promise.reject(new Error('The hook is broken too')))
    const app = limited({ ...broken, failure: 'closed', onError }, { log() {} })
    const response = await app.request('/', {}, client)
    expect([response.status, response.headers.get('Retry-After')]).toEqual([503, '1'])
    expect(response.headers.has('RateLimit')).toBe(false)
    expect((await response.json()).code).toBe('rate_limit_store_unavailable')
    expect(onError.mock.calls[0][0].message).toContain(reason)
  })

  it('marks a check as degraded, and invents no answer to a peek', async () => {
    const limiter = new RateLimiter({ ...broken, onError() {} })
    expect(await limiter.check('user')).toMatchObject({ allowed: true, degraded: true })
    await expect(limiter.peek('user')).rejects.toMatchObject({
      code: 'rate_limit_store_unavailable',
    })
  })
})

it('reports a store that fails after its timeout once, and leaves no rejection unhandled', async () => {
  const { promise, reject } = Promise.withResolvers()
  const onError = vi.fn()
  const store = { ...memoryStore(), count: () => promise }
  await new RateLimiter({ store, timeout: 1, onError }).check('user')
  reject(new Error('Late'))
  await new Promise(setImmediate)
  expect(onError.mock.calls.map(([{ name }]) => name)).toEqual(['TimeoutError'])
})
