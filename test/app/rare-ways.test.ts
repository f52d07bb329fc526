// Ways through the core that few apps take.
import { HttpController } from 'dunder'
import { cors, secureHeaders } from 'dunder/headers'
import { expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'
import { summary } from '../support/built-app.ts'
import { groupApp } from '../support/group-app.ts'

const answering = (get) =>
  class extends HttpController {
    get(scope) {
      return get(scope)
    }
  }

it("gives a hook's own response the fixed headers that it lacks", async () => {
  const Swapped = answering(({ beforeResponse }) => {
    beforeResponse('swap', () => new Response('new', { headers: { 'X-Frame-Options': 'DENY' } }))
    return 'old'
  })
  const response = await appOf({ '/': Swapped }).use(secureHeaders()).request('/')
  const headers = ['X-Frame-Options', 'Referrer-Policy'].map((name) => response.headers.get(name))
  expect([await response.text(), ...headers]).toEqual(['new', 'DENY', 'no-referrer'])
})

it("covers a 404 below a router's prefix with its header middleware, and none outside it", async () => {
  const { app } = groupApp((router) =>
    router.bind('/shop', (shop) => {
      shop.use(cors())
      shop.get('/items', () => [])
    }),
  )
  const ask = async (path) => {
    const { status, headers } = await app.request(path, {
      headers: { Origin: 'https://a.example' },
    })
    return [status, headers.get('Access-Control-Allow-Origin')]
  }
  expect([await ask('/shop/nothing'), await ask('/nothing')]).toEqual([
    [404, '*'],
    [404, null],
  ])
})

it("answers Hono's c.notFound() with the usual problem", async () => {
  const app = appOf({ '/': answering(({ hono }) => hono.notFound()) })
  expect(await summary(app.request('/'))).toBe('404 not_found')
})

it('cancels a stream that a 204 cannot carry', async () => {
  const cancel = vi.fn()
  const Empty = answering(({ hono }) => {
    hono.status(204)
    return new ReadableStream({ cancel })
  })
  expect((await appOf({ '/': Empty }).request('/')).status).toBe(204)
  expect(cancel).toHaveBeenCalledOnce()
})

it("serves its routes when Hono's own dispatch runs the app", async () => {
  const app = appOf({ '/users/__id': answering(({ params }) => params.id) })
  app.use('/users/0', (c, _next) => c.text('no', 403))
  // The copy has the app's router, and a `fetch` that is Hono's.
  const copy = Object.assign(new (Object.getPrototypeOf(app).constructor)(), { router: app.router })
  expect(await summary(copy.request('/users/7'))).toBe('200 7')
  expect(await summary(copy.request('/users/0'))).toBe('403 no')
})
