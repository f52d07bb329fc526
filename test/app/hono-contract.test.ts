// What src/core/hono/ assumes of Hono's insides. This file also runs on Hono 4.
import { HttpController } from 'dunder'
import { Context, Hono } from 'hono'
import { matchedRoutes, routePath } from 'hono/route'
import { describe, expect, it } from 'vitest'
import * as matchResult from '../../src/core/hono/match-result.ts'
import { OwnContext } from '../../src/core/hono/own-context.ts'
import { appOf } from '../support/app.ts'
import { summary } from '../support/built-app.ts'

/** What a function gives for the context of a plain app's handler. */
async function inHandler(work, init) {
  let result
  const app = new Hono().all('/users/:id', async (c) => {
    result = await work(c)
    return c.body(null)
  })
  await app.request('/users/7', init)
  return result
}

const post = { method: 'POST', body: '{"a":1}', headers: { 'Content-Type': 'application/json' } }

describe('match-result.ts assumes that', () => {
  it("the one symbol of Hono's request class gives the router's result", async () => {
    const [[[, route], params]] = matchResult.withValues(await inHandler(matchResult.matchResultOf))
    expect([route.path, params]).toEqual(['/users/:id', { id: '7' }])
  })

  it('hono/route reads that result each time', async () => {
    const paths = await inHandler((c) => {
      const before = routePath(c, -1)
      matchResult.reportMatched(c, [[[() => {}, { path: '/other' }], {}]])
      return [before, routePath(c, -1)]
    })
    expect(paths).toEqual(['/users/:id', '/other'])
  })

  it('routeIndex is the place of the running handler, and goes back after next() where we say so', async () => {
    const seen = []
    const app = new Hono().use(async (c, next) => {
      await next()
      seen.push(matchResult.runningIndex(c) === (matchResult.restoresRouteIndex(c) ? 0 : 1))
    })
    app.get(
      '/',
      (c) => seen.push(matchedRoutes(c)[matchResult.runningIndex(c)].method) && c.text(''),
    )
    await app.request('/')
    expect(seen).toEqual(['GET', true])
  })

  it('a handler that route() wraps for an error handler can be unwrapped', () => {
    const handler = (c) => c.text('')
    const sub = new Hono().get('/', handler).onError(() => new Response())
    const [{ handler: wrapped }] = new Hono().route('/', sub).routes
    expect([wrapped === handler, matchResult.unwrapped(wrapped) === handler]).toEqual([false, true])
  })
})

describe('link.ts assumes that', () => {
  it('a context can be made by hand, from a match result and a notFound handler', async () => {
    const c = new Context(new Request('http://localhost/users/7'), {
      env: { A: 1 },
      path: '/users/7',
      matchResult: [[[[() => {}, { path: '/users/:id' }], { id: '7' }]]],
      notFoundHandler: () => new Response('missing'),
    })
    expect([c.env.A, c.req.path, c.req.param('id')]).toEqual([1, '/users/7', '7'])
    expect(await (await c.notFound()).text()).toBe('missing')
  })
})

describe('own-context.ts assumes that', () => {
  it('a subclass can wrap status(), and the response still gets that status', () => {
    const c = new OwnContext(new Request('http://localhost/'))
    const { status } = c
    status(201)
    expect([c.chosenStatus, c.newResponse(null).status]).toEqual([201, 201])
  })
})

describe('response.ts assumes that', () => {
  it('newResponse() shows the status and headers that were set, and finalizes nothing', async () => {
    const seen = await inHandler((c) => {
      c.status(201)
      c.header('X-A', '1')
      const { status, headers } = c.newResponse(null)
      return [status, headers.get('X-A'), c.finalized]
    })
    expect(seen).toEqual([201, '1', false])
  })

  it('a response assigned after undefined is taken as it is, and finalizes the context', async () => {
    const seen = await inHandler((c) => {
      const response = new Response()
      c.res.headers.set('X-Earlier', '1')
      c.res = undefined
      c.res = response
      return [c.res === response, response.headers.has('X-Earlier'), c.finalized]
    })
    expect(seen).toEqual([true, false, true])
  })
})

describe('shared-body.ts assumes that', () => {
  it.each(['json', 'text'])('%s() draws on an arrayBuffer in the body cache', async (reader) => {
    const read = (c) => {
      c.req.bodyCache = { arrayBuffer: Promise.resolve(new TextEncoder().encode('2').buffer) }
      return c.req[reader]()
    }
    expect(`${await inHandler(read, post)}`).toBe('2')
  })

  it('then both Hono and Dunder get the body, whichever reads first', async () => {
    class Echo extends HttpController {
      post() {
        return this.request.body()
      }
      async put() {
        await this.request.bytes()
        return this.hono.req.json()
      }
    }
    const app = appOf({ '/': Echo }).post((c, next) => c.req.json().then(next))
    expect(await summary(app.request('/', post))).toBe('200 {"a":1}')
    expect(await summary(app.request('/', { ...post, method: 'PUT' }))).toBe('200 {"a":1}')
  })
})

describe('app.ts and mount.ts assume that', () => {
  it("each added route goes to the app's router, with its whole path, also from basePath()", () => {
    const added = []
    const app = new Hono()
    app.router = { add: (method, path, [, route]) => added.push([method, path, route.path]) }
    app.use(() => {})
    app.basePath('/api').get('/a', () => {})
    expect(added).toEqual([
      ['ALL', '/*', '/*'],
      ['GET', '/api/a', '/api/a'],
    ])
  })

  it('request() goes through fetch', async () => {
    const app = new Hono()
    app.fetch = () => new Response('own')
    expect(await summary(app.request('/'))).toBe('200 own')
  })

  it("route() takes a sub-app's handlers from its list of routes, and asks its error handler", async () => {
    const sub = new Hono().onError((error) => new Response(error.message))
    const handler = () => Promise.reject(new Error('listed'))
    Object.defineProperty(sub, 'routes', {
      get: () => [{ basePath: '/', method: 'ALL', path: '/*', handler }],
    })
    expect(await summary(new Hono().route('/v1', sub).request('/v1/a'))).toBe('200 listed')
  })
})
