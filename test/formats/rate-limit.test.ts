import { HttpController } from 'dunder'
import { RateLimiter, rateLimit } from 'dunder/rate-limit'
import { memoryStore } from 'dunder/store'
import { Hono } from 'hono'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { appOf, from } from '../support/app.ts'
import { builtApp } from '../support/built-app.ts'

it.each([
  ['rate-limit:1:"api":fixed:60:key:user-1', 'user-1'],
  ['rate-limit:1:"api":fixed:60:192.0.2.1', { ip: '192.0.2.1' }],
  ['rate-limit:1:"api":fixed:60:2001:db8::/64', { ip: '2001:db8::1' }],
  ['rate-limit:1:"api":fixed:60:sha:jb8uIc3/5u8+iBk5CVeY7wG2w+kY2RDAL9Jli+OKzkg=', 'k'.repeat(129)],
])('finds the counter %s', async (key, client) => {
  const store = memoryStore()
  store.count(key, { cost: 4, limit: 10, window: 600 })
  expect(await new RateLimiter({ store, namespace: 'api' }).remaining(client)).toBe(6)
})

// The keys that version 0.1.0 writes for this app and these requests.
it('counts limiters of every place under the keys of the first release', async () => {
  const memory = memoryStore()
  const keys = []
  const store = { ...memory, count: (key, charge) => keys.push(key) && memory.count(key, charge) }
  const limiter = (options) => rateLimit({ store, limit: 5, ...options })
  const app = appOf({
    '/orders': class extends HttpController {
      static use = [limiter(), limiter({ algorithm: 'sliding', window: 1 })]
    },
    '/orders/__id': class extends HttpController {
      static use = [limiter()]
      static input = { get: { use: [limiter()] }, post: { use: [limiter(), limiter()] } }
      get() {}
      post() {}
    },
  })
  app.use(limiter())
  app.use((_, next) => next(), limiter())
  app.use('/orders/*', limiter())
  app.post('/orders/:id', limiter())
  for (const method of ['HEAD', 'POST'])
    await app.request('/orders/7', { method }, from('192.0.2.1'))
  expect([...new Set(keys)]).toEqual([
    'rate-limit:1:"ALL /* #2 rateLimit(5 in 60s)":fixed:60:192.0.2.1',
    'rate-limit:1:"ALL /* #4 rateLimit(5 in 60s)":fixed:60:192.0.2.1',
    'rate-limit:1:"ALL /orders/* #1 rateLimit(5 in 60s)":fixed:60:192.0.2.1',
    'rate-limit:1:"routes/orders.ts middleware rateLimit(5 in 60s) #1":fixed:60:192.0.2.1',
    'rate-limit:1:"routes/orders.ts middleware rateLimit(5 in 1s) #1":sliding:1:192.0.2.1',
    'rate-limit:1:"routes/orders/__id.ts middleware rateLimit(5 in 60s) #1":fixed:60:192.0.2.1',
    'rate-limit:1:"routes/orders/__id.ts get() rateLimit(5 in 60s) #1":fixed:60:192.0.2.1',
    'rate-limit:1:"POST /orders/:id #1 rateLimit(5 in 60s)":fixed:60:192.0.2.1',
    'rate-limit:1:"routes/orders/__id.ts post() rateLimit(5 in 60s) #1":fixed:60:192.0.2.1',
    'rate-limit:1:"routes/orders/__id.ts post() rateLimit(5 in 60s) #2":fixed:60:192.0.2.1',
  ])
})

// These are made of the labels that traces show. To reword a label would reset deployed counts.
describe('the default namespace', () => {
  /** The namespaces that requests to these paths are counted under. `make` is given a maker of limiters. */
  async function namespacesOf(make, method, ...paths) {
    const memory = memoryStore()
    const keys = []
    const count = (key, charge) => keys.push(key) && memory.count(key, charge)
    const app = await make((limit = 5) => rateLimit({ store: { ...memory, count }, limit }))
    for (const path of paths) await app.request(path, { method }, from('192.0.2.1'))
    return keys.map((key) => /^rate-limit:1:"(.*)":fixed:60:192\.0\.2\.1$/.exec(key)?.[1] ?? key)
  }

  it('of a RateLimiter is its limit', async () => {
    const store = memoryStore()
    store.count('rate-limit:1:"limit 10":fixed:60:key:ada', { cost: 4, limit: 10, window: 600 })
    expect(await new RateLimiter({ store }).remaining('ada')).toBe(6)
  })

  it("in a route file is the file, and the method for one that is a method's own", async () => {
    const make = (limiter) =>
      appOf({
        '/orders': class extends HttpController {
          static use = [limiter(), limiter(), limiter(() => 5)]
          static input = { post: { use: [limiter(7)] } }
          post() {}
        },
      })
    expect(await namespacesOf(make, 'POST', '/orders')).toEqual([
      'routes/orders.ts middleware rateLimit(5 in 60s) #1',
      'routes/orders.ts middleware rateLimit(5 in 60s) #2',
      'routes/orders.ts middleware rateLimit(computed in 60s) #1',
      'routes/orders.ts post() rateLimit(7 in 60s) #1',
    ])
  })

  it("in a group of declared routes is the file, and the handler for one that is a route's own", async () => {
    const make = async (limiter) => {
      const { app } = await builtApp({
        'routes/api.routes.ts': `import { defineRoutes } from 'dunder/routing'
          const { limiter } = globalThis
          export default defineRoutes((router) => {
            router.use(limiter())
            router.get('/a', { use: [limiter(7)] }, () => 'a')
            router.get('/b', { use: [limiter(8)] }, 'Orders@list')
          })`,
        'app/controllers/Orders.ts': 'export default class { list() {} }',
      })
      vi.stubGlobal('limiter', limiter)
      onTestFinished(() => vi.unstubAllGlobals())
      return app
    }
    expect(await namespacesOf(make, 'GET', '/api/a', '/api/b')).toEqual([
      'routes/api.routes.ts middleware rateLimit(5 in 60s) #1',
      'routes/api.routes.ts function() rateLimit(7 in 60s) #1',
      'routes/api.routes.ts middleware rateLimit(5 in 60s) #1',
      'app/controllers/Orders.ts list() rateLimit(8 in 60s) #1',
    ])
  })

  it.each([
    ['a Dunder app', () => appOf({})],
    ['a plain Hono app', () => new Hono()],
  ])('in app.use of %s is the path', async (_, create) => {
    const make = (limiter) => create().use('/api/*', limiter(), limiter())
    expect(await namespacesOf(make, 'GET', '/api/orders')).toEqual([
      'ALL /api/* #1 rateLimit(5 in 60s)',
      'ALL /api/* #2 rateLimit(5 in 60s)',
    ])
  })

  it('inside other middleware is a serial number', async () => {
    const make = (limiter) => {
      const inner = limiter()
      return appOf({
        '/': class extends HttpController {
          static use = [(c, next) => inner(c, next)]
          get() {}
        },
      })
    }
    expect(await namespacesOf(make, 'GET', '/')).toEqual(['rateLimit(5 in 60s) #1'])
  })
})
