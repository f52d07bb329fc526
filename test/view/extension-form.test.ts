import { createApp, HttpController, html } from 'dunder'
import { site } from 'dunder/routing'
import { memoryStore } from 'dunder/store'
import { pageCache, pageType } from 'dunder/view'
import { Hono } from 'hono'
import { expect, it, vi } from 'vitest'
import { builtApp, summary } from '../support/built-app.ts'
import { cached, cachedApp } from './cached-app.ts'

const page = (count, { request }) => html(`${request.path} ${count}`)
const open = (rule) => cached({ public: true, ...rule }, page)

it('is served by another instance without loading a controller', async () => {
  const store = memoryStore()
  const { ask } = cachedApp({ '/blog/__slug': open() }, { store })
  expect(await ask('/blog/post.html')).toBe('200 miss /blog/post 1')

  const load = vi.fn()
  const root = { name: '', controller: { file: 'routes/index.ts', load } }
  const fresh = createApp({ routes: { root }, cache: pageCache({ store }) })
  expect(await summary(fresh.request('/blog/post.html'))).toBe('200 /blog/post 1')
  expect(load).not.toHaveBeenCalled()
})

it('runs the guards on a miss and for credentials, and not on a hit', async () => {
  class Gate extends HttpController {
    enter({ request }) {
      if (request.header('X-Banned')) return new Response('no', { status: 403 })
    }
  }
  const { ask } = cachedApp({ '/': Gate, '/a': open() })
  expect(await ask('/a.html', { 'X-Banned': '1' })).toBe('403 - no')
  expect(await ask('/a.html')).toBe('200 miss /a 1')
  expect(await ask('/a.html', { 'X-Banned': '1' })).toBe('200 hit /a 1')
  expect(await ask('/a.html', { Cookie: 'id=1' })).toBe('200 bypass /a 2')
  expect(await ask('/a', { 'X-Banned': '1' })).toBe('403 - no')
})

it('does not exist for a route that is not public, a type not allowed, or a POST', async () => {
  const { app, ask } = cachedApp({
    '/a': cached({}, page),
    '/b': open(),
    '/c': open({ types: [] }),
  })
  await ask('/a')
  for (const path of ['/a.html', '/b.json', '/c.html'])
    expect(await ask(path)).toBe('404 - not_found')
  expect((await app.request('/b.html', { method: 'POST' })).status).toBe(404)
})

it('is a 404 in a type that the handler does not give, which spoils no other form', async () => {
  const both = (_, scope) => (pageType(scope) === 'json' ? { id: 1 } : html('one'))
  const { ask } = cachedApp(
    { '/a': cached({ public: true }, both) },
    { types: ['html', 'json', 'xml'] },
  )
  expect(await ask('/a.xml')).toBe('404 - page_type_not_found')
  expect([
    await ask('/a.json'),
    await ask('/a.html'),
    await ask('/a'),
    await ask('/a.json'),
  ]).toEqual(['200 miss {"id":1}', '200 miss one', '200 miss one', '200 hit {"id":1}'])
})

it('leaves a route or a wildcard that takes the whole name alone', async () => {
  const name = (_, { params }) => `file ${params.name}`
  const { ask } = cachedApp(
    {
      '/robots': open(),
      '/robots.txt': cached(undefined, () => 'robots'),
      '/files/__name': cached(undefined, name),
      '/docs/__name': cached({}, name),
    },
    { types: ['html', 'txt'] },
  )
  expect(await ask('/robots.txt')).toBe('200 - robots')
  expect(await ask('/files/a.html')).toBe('200 - file a.html')
  expect(await ask('/docs/a.html')).toBe('200 miss file a.html')
})

it('gives no wildcard a dot segment', async () => {
  const { ask } = cachedApp({ '/__name': open() })
  expect(await ask('/...html')).toBe('200 miss /...html 1')
})

it('is /index.html for the root, and is purged by path and by tag', async () => {
  const { ask, pages } = cachedApp({ '/': open({ tags: ['home'] }) })
  expect(await ask('/index.html')).toBe('200 miss / 1')
  await pages.purge('/')
  expect(await ask('/index.html')).toBe('200 miss / 2')
  await pages.purgeTag('home')
  expect([await ask('/index.html'), await ask('/index.html')]).toEqual([
    '200 miss / 3',
    '200 hit / 3',
  ])
})

it("has one URL under a site's settings, whether or not it is kept", async () => {
  const settings = { site: site({ languages: ['en', 'fa'], trailingSlash: true }) }
  const { ask } = cachedApp({ '/about-us': open() }, {}, settings)
  for (const outcome of ['miss', 'hit']) {
    expect(await ask('/About_Us.html')).toBe('301 - /en/about-us.html')
    expect(await ask('/about-us.html')).toBe('301 - /en/about-us.html')
    expect(await ask('/en/about-us.html')).toBe(`200 ${outcome} /about-us 1`)
  }
  expect(await ask('/fa/about-us.html')).toBe('200 miss /about-us 2')
})

it('works in a mounted app, with a page for each prefix', async () => {
  const { app } = cachedApp({ '/a': open() })
  const host = new Hono().route('/x', app).route('/y', app)
  const seen = []
  for (const path of ['/x/a.html', '/y/a.html', '/x/a.html'])
    seen.push(await summary(host.request(path)))
  expect(seen).toEqual(['200 /a 1', '200 /a 2', '200 /a 1'])
})

it("works for declared routes, whose middleware matches the page's own path", async () => {
  const source = `import { html } from 'dunder'
    import { defineRoutes } from 'dunder/routing'
    let count = 0
    export default defineRoutes((router) => {
      router.middleware('GET', '/posts/13', () => false)
      router.get('/posts/{id:int}', { cache: { public: true }, absolute: true },
        ({ params }) => html(params.id + 1 + ' ' + ++count))
      router.get('/raw/(:any)', ({ args }) => args[0])
    })`
  const { ask } = await builtApp(
    { 'routes/web.routes.ts': source },
    { cache: pageCache({ store: memoryStore() }), site: site({ languages: ['en'] }) },
  )
  expect([await ask('/posts/1.html'), await ask('/posts/1.html')]).toEqual(['200 2 1', '200 2 1'])
  expect(await ask('/posts/13.html')).toBe('403 forbidden')
  expect(await ask('/en/raw/a.html')).toBe('200 a.html')
})
