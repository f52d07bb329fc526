import { HttpController, NotFoundError, text } from 'dunder'
import { site } from 'dunder/routing'
import { memoryStore } from 'dunder/store'
import { pageCache } from 'dunder/view'
import fc from 'fast-check'
import { setCookie } from 'hono/cookie'
import { describe, expect, it } from 'vitest'
import { stoppedClock } from '../store/fakes.ts'
import { builtApp } from '../support/built-app.ts'
import { cached, cachedApp } from './cached-app.ts'

describe('a cached route', () => {
  it('is rendered once in its lifetime', async () => {
    const setClock = stoppedClock()
    const { app, ask } = cachedApp({ '/': cached({ ttl: 60 }) })
    expect(await ask()).toBe('200 miss page 1')
    setClock(59)
    expect(await ask()).toBe('200 hit page 1')
    expect((await app.request('/')).headers.get('Age')).toBe('59')
    setClock(61)
    expect(await ask()).toBe('200 miss page 2')
  })

  it('is kept in, and purged from, a store that an async function gives', async () => {
    const store = memoryStore()
    const { ask, pages } = cachedApp({ '/': cached({}) }, { store: async () => store })
    expect([await ask(), await ask()]).toEqual(['200 miss page 1', '200 hit page 1'])
    await pages.purge('/', { env: {} })
    expect(await ask()).toBe('200 miss page 2')
  })

  it('has to opt in', async () => {
    const { ask } = cachedApp({ '/': cached(undefined) })
    expect([await ask(), await ask()]).toEqual(['200 - page 1', '200 - page 2'])
  })

  it('takes its rule from the controller that a JSON rule names', async () => {
    const files = {
      'routes/web.routes.json': '[{ "path": "news", "controller": "controllers/News@list" }]',
      'app/controllers/News.ts': `let count = 0
        export default class { static input = { list: { cache: {} } }; list() { return ++count } }`,
    }
    const { ask } = await builtApp(files, { cache: pageCache({ store: memoryStore() }) })
    expect([await ask('/news'), await ask('/news')]).toEqual(['200 1', '200 1'])
  })

  it('answers 304 to a client that has the page, on a hit and on a miss', async () => {
    const { app, ask, pages } = cachedApp({ '/': cached({}, () => 'hello') })
    const etag = (await app.request('/')).headers.get('ETag')
    expect(etag).toBe('W/"2cf24dba5fb0a30e26e83b2ac5b9e29e"')
    expect(await ask('/', { 'If-None-Match': `"other", ${etag.slice(2)}` })).toBe('304 hit')
    expect(await ask('/', { 'If-None-Match': '"other"' })).toBe('200 hit hello')
    await pages.purgeAll()
    expect(await ask('/', { 'If-None-Match': etag })).toBe('304 miss')
    expect(await ask()).toBe('200 hit hello')
  })

  it('answers HEAD from a kept page, and keeps none for it', async () => {
    const { app, ask } = cachedApp({ '/': cached({}) })
    const head = async () =>
      (await app.request('/', { method: 'HEAD' })).headers.get('Cache-Status')
    expect(await head()).toBe('Dunder; fwd=bypass')
    expect(await ask()).toBe('200 miss page 2')
    expect(await head()).toBe('Dunder; hit')
  })

  it("runs its guards before a hit, and keeps the handler's headers but not theirs", async () => {
    class Gate extends HttpController {
      enter({ request, hono }) {
        if (request.header('X-Banned')) throw new NotFoundError()
        if (request.header('X-Id')) hono.header('X-Id', request.header('X-Id'))
      }
    }
    const Page = cached({}, (_, { hono }) => hono.header('X-Own', 'kept') ?? 'page')
    const { app, ask } = cachedApp({ '/': Gate, '/page': Page })
    expect(await ask('/page', { 'X-Id': '1' })).toBe('200 miss page')
    expect(await ask('/page', { 'X-Banned': '1' })).toBe('404 - not_found')
    const { headers } = await app.request('/page')
    const shown = ['Cache-Status', 'X-Own', 'X-Id'].map((name) => headers.get(name))
    expect(shown).toEqual(['Dunder; hit', 'kept', null])
  })
})

describe('the key', () => {
  it('covers scheme, host, language and query, but not the order of names', async () => {
    const { ask } = cachedApp({ '/a': cached({}) }, {}, { site: site({ languages: ['en', 'fa'] }) })
    const urls = ['/en/a', '/fa/a', 'http://b.test/en/a', 'https://b.test/en/a', '/en/a?x=1&y=2']
    for (const [index, url] of urls.entries())
      expect(await ask(url)).toBe(`200 miss page ${index + 1}`)
    expect(await ask('/en/a?y=2&x=1')).toBe('200 hit page 5')
    expect(await ask('/a')).toBe('301 - /en/a')
  })

  it('can leave out parameters and take in headers', async () => {
    const { app, ask } = cachedApp({ '/': cached({ query: ['page'], vary: ['X-Theme'] }) })
    expect(await ask('/?page=1&utm=a')).toBe('200 miss page 1')
    expect(await ask('/?utm=b&page=1')).toBe('200 hit page 1')
    expect(await ask('/?p%61ge=2')).toBe('200 miss page 2')
    expect(await ask('/?page=1', { 'X-Theme': 'dark' })).toBe('200 miss page 3')
    expect((await app.request('/?page=1')).headers.get('Vary')).toBe('X-Theme')
  })

  it("covers the cache's version and the route's", async () => {
    let [release, edition] = ['a', 1]
    const { ask } = cachedApp(
      { '/': cached({ version: () => edition }) },
      { version: () => release },
    )
    await ask()
    release = 'b'
    expect(await ask()).toBe('200 miss page 2')
    edition = 2
    expect(await ask()).toBe('200 miss page 3')
    ;[release, edition] = ['a', 1]
    expect(await ask()).toBe('200 hit page 1')
    release = undefined
    expect(await ask()).toBe('500 - internal_server_error')
  })

  it('never gives a page that the handler would not have', async () => {
    const echo = (_, { request, params }) => text(JSON.stringify([params, request.query()]))
    const sorted = (line) =>
      line.startsWith('200') ? JSON.parse(line.slice(line.indexOf('['))) : line.slice(0, 3)
    const withCache = cachedApp({ '/__name': cached({}, echo) }, { types: ['html'] })
    const without = cachedApp({ '/__name': cached(undefined, echo) })
    const pieces = (...all) => fc.array(fc.constantFrom(...all), { maxLength: 5 })
    const path = pieces('a', '.', '.html', '%2e', '%', '%2F')
    const query = pieces('a=1', 'a=2', '%61=3', 'a[]=4', 'b[x]=5', 'b', '?a=6', '%ff', '')
    const property = fc.asyncProperty(path, query, async (name, pairs) => {
      const url = `/${name.join('')}?${pairs.join('&')}`
      const line = await withCache.ask(url)
      expect(line).not.toMatch(/^5/)
      expect(sorted(line)).toEqual(sorted(await without.ask(url)))
    })
    await fc.assert(property, { seed: 8, numRuns: 1000 })
  })
})

describe('what is never kept', () => {
  const withHeader = (name, value) => (count) =>
    text(`page ${count}`, { headers: { [name]: value } })

  it.each([
    ['an error', (count) => text(`page ${count}`, { status: 404 })],
    ['another status', (count) => text(`page ${count}`, { status: 201 })],
    ['a cookie', withHeader('Set-Cookie', 'a=1')],
    ['a cookie on the context', (count, { hono }) => setCookie(hono, 'a', '1') ?? `page ${count}`],
    ['a private page', withHeader('Cache-Control', 'max-age=5, Private')],
    ['no-store', withHeader('Cache-Control', 'no-store')],
    ['an unkeyed Vary', withHeader('Vary', 'Accept-Language')],
    ['an event stream', withHeader('Content-Type', 'text/event-stream')],
    ['an encoded body', withHeader('Content-Encoding', 'identity')],
    ['a nonce', withHeader('Content-Security-Policy', "script-src 'nonce-abc'")],
  ])('%s', async (_, answer) => {
    const { ask } = cachedApp({ '/': cached({}, answer) })
    await ask()
    expect(await ask()).toMatch(/ bypass page 2$/)
  })

  it.each([
    ['a cookie before', (hono, next) => setCookie(hono, 'a', '1') ?? next()],
    ['a cookie after', (hono, next) => next().then(() => setCookie(hono, 'a', '1'))],
    ['private', (hono, next) => next().then(() => hono.header('Cache-Control', 'private'))],
  ])('a page to which outer middleware adds %s', async (_, middleware) => {
    const { app, ask } = cachedApp({ '/': cached({}) })
    app.use(middleware)
    await ask()
    expect(await ask()).toMatch(/ page 2$/)
  })

  it.each(['Authorization', 'Cookie', 'X-API-Key', 'X-Token'])(
    'an answer to a request with %s, which is not given a kept page either',
    async (name) => {
      const { ask } = cachedApp({ '/': cached({}) }, { credentials: ['X-Token'] })
      expect(await ask('/', { [name]: 'a=1' })).toBe('200 bypass page 1')
      expect(await ask('/')).toBe('200 miss page 2')
      expect(await ask('/', { [name]: 'a=1' })).toBe('200 bypass page 3')
    },
  )

  it('though chosen cookies are no credentials', async () => {
    const { ask } = cachedApp({ '/': cached({}) }, { ignoreCookies: ['consent', /^_ga/g] })
    expect(await ask('/', { Cookie: '_ga_1=x; _ga_2=y; consent=1' })).toBe('200 miss page 1')
    expect(await ask('/', { Cookie: '_ga_1=x; session=1' })).toBe('200 bypass page 2')
  })

  it("a view's data, also where the key ignores the query", async () => {
    const Page = cached({ query: [] }, undefined, { permissions: { api: true } })
    const { ask } = cachedApp({ '/': Page })
    expect(await ask('/?api=1')).toBe('200 bypass page 1')
    expect(await ask('/')).toBe('200 miss page 2')
    expect(await ask('/?api=1')).toBe('200 bypass page 3')
  })

  it('a page past maxPageSize, which still arrives whole', async () => {
    const chunks = (_, { params }) =>
      ReadableStream.from([...'abcdefgh'.slice(0, params.size)]).pipeThrough(
        new TextEncoderStream(),
      )
    const { ask } = cachedApp({ '/__size': cached({}, chunks) }, { maxPageSize: 4 })
    expect([await ask('/4'), await ask('/5'), await ask('/8')]).toEqual([
      '200 miss abcd',
      '200 bypass abcde',
      '200 bypass abcdefgh',
    ])
  })

  it('bytes that are not UTF-8, while a byte order mark is kept', async () => {
    const { app } = cachedApp({
      '/binary': cached({}, () => new Uint8Array([255, 0])),
      '/marked': cached({}, () => new Uint8Array([239, 187, 191, 97])),
    })
    const twice = async (path) => {
      await app.request(path)
      const response = await app.request(path)
      return [response.headers.get('Cache-Status'), ...(await response.bytes())]
    }
    expect(await twice('/binary')).toEqual(['Dunder; fwd=bypass', 255, 0])
    expect(await twice('/marked')).toEqual(['Dunder; hit', 239, 187, 191, 97])
  })

  it('a URL past 2,048 characters', async () => {
    const { ask } = cachedApp({ '/': cached({}) })
    expect(await ask('http://a.test/?'.padEnd(2048, 'a'))).toBe('200 miss page 1')
    expect(await ask('http://a.test/?'.padEnd(2049, 'a'))).toBe('200 bypass page 2')
  })
})

describe('purging', () => {
  it('drops every form of one path and no other', async () => {
    const { ask, pages } = cachedApp({ '/__name': cached({}) })
    for (const url of ['/caf%C3%A9', 'http://b.test/caf%C3%A9?a=1', '/tea']) await ask(url)
    await pages.purge('/café/')
    expect(await ask('/caf%C3%A9')).toBe('200 miss page 4')
    expect(await ask('http://b.test/caf%C3%A9?a=1')).toBe('200 miss page 5')
    expect(await ask('/tea')).toBe('200 hit page 3')
    expect(await ask('/caf%C3%A9')).toBe('200 hit page 4')
  })

  it('drops the pages of a tag', async () => {
    const { ask, pages } = cachedApp({
      '/__name': cached({ tags: ({ params }) => [params.name[0]] }),
    })
    for (const url of ['/a1', '/b1']) await ask(url)
    await pages.purgeTag('a')
    expect([await ask('/a1'), await ask('/b1')]).toEqual(['200 miss page 3', '200 hit page 2'])
  })

  it('drops a page that was being rendered meanwhile', async () => {
    const answer = async (count) => {
      if (count === 1) await pages.purge('/')
      return `page ${count}`
    }
    const { ask, pages } = cachedApp({ '/': cached({}, answer) })
    await ask()
    expect([await ask(), await ask()]).toEqual(['200 miss page 2', '200 hit page 2'])
  })

  it('says what it needs', async () => {
    const pages = pageCache({ store: ({ env }) => env.store })
    await expect(pages.purge('/a?b')).rejects.toThrow('a path with no query')
    await expect(pages.purge('/a')).rejects.toThrow('pass the scope')
    await expect(pages.purge('/a', { env: { store: memoryStore() } })).resolves.toBeUndefined()
  })
})

describe('a failing store', () => {
  const fail = () => Promise.reject(new Error('down'))

  it.each([
    ['cannot be read', { get: fail, set: fail }, 'bypass', 'read'],
    ['never answers', { get: () => new Promise(() => {}), set: fail }, 'bypass', 'read'],
    ['cannot be had', () => undefined, 'bypass', 'read'],
    ['cannot be written', { get() {}, set: fail }, 'miss', 'write'],
  ])('means a fresh page when it %s', async (_, store, outcome, verb) => {
    const { ask, log } = cachedApp({ '/': cached({}) }, { store, timeout: 20 })
    expect([await ask(), await ask()]).toEqual([`200 ${outcome} page 1`, `200 ${outcome} page 2`])
    expect(log.mock.calls[0][0]).toBe(`GET / could not ${verb} the page cache`)
  })

  it('fails a purge', async () => {
    await expect(pageCache({ store: { get: fail, set: fail } }).purgeAll()).rejects.toThrow('down')
  })
})

describe('mistakes', () => {
  it.each([
    [{ store: undefined }, 'store must be a store'],
    [{ ttl: 0 }, 'ttl must be above 0'],
    [{ ttl: 2_592_001 }, 'at most 2592000 seconds'],
    [{ maxPageSize: 16_777_217 }, 'at most 16777216 bytes'],
    [{ timeout: 60_001 }, 'at most 60000 milliseconds'],
    [{ types: ['pdf'] }, 'types has "pdf"'],
    [{ types: 'html' }, 'types must be an array'],
    [{ credentials: ['X Token'] }, "not a header's name"],
  ])('in the options %j are thrown at once', (options, message) => {
    expect(() => pageCache({ store: memoryStore(), ...options })).toThrow(message)
  })

  it.each([
    [true, 'routes/a.ts: cache takes an object'],
    [{ ttl: 2_592_001 }, 'routes/a.ts: cache.ttl must be above 0 and at most'],
    [{ tags: [...'abcdefghi'] }, 'has 9 tags, and the most is 8'],
    [{ types: ['json'] }, 'has "json", and the cache takes only: html'],
    [{ public: true, version: 1 }, 'cannot be public and have a version or vary'],
    [{ public: true, vary: ['Accept'] }, 'cannot be public and have a version or vary'],
  ])('in the rule %j name the route', async (rule, message) => {
    const { ask, log } = cachedApp({ '/a': cached(rule) })
    expect(await ask('/a')).toBe('500 - internal_server_error')
    expect(log.mock.calls[0][1].message).toContain(message)
  })
})

describe('a Vary from outside the handler', () => {
  const Country = (rule = {}) =>
    cached(rule, (_, { request }) => request.header('X-Country') ?? 'none')
  const Entered = (rule, name = 'X-Country') =>
    class extends Country(rule) {
      enter() {
        this.hono.header('Vary', name)
      }
    }
  const afterNext = async (c, next) => {
    await next()
    c.header('Vary', 'Accept-Encoding, x-country')
  }
  const askFrom = async (ask, countries, path = '/') => {
    const answers = []
    for (const country of countries)
      answers.push(await ask(path, country && { 'X-Country': country }))
    return answers.map((answer) => answer.slice('200 '.length))
  }

  it.each([
    ['enter()', Entered(), []],
    ['middleware', Object.assign(Country(), { use: [afterNext] }), []],
    ['app-wide middleware', Country(), [afterNext]],
  ])('keys the page by the header when %s sets it', async (_, Page, appWide) => {
    const { app, ask, pages } = cachedApp({ '/': Page })
    for (const middleware of appWide) app.use(middleware)
    const countries = ['FR', 'JP', undefined]
    expect(await askFrom(ask, countries)).toEqual(['miss FR', 'miss JP', 'miss none'])
    expect(await askFrom(ask, countries)).toEqual(['hit FR', 'hit JP', 'hit none'])
    await pages.purge('/')
    expect(await askFrom(ask, ['FR', 'JP'])).toEqual(['miss FR', 'miss JP'])
  })

  it('holds for the extension form, where no guard runs', async () => {
    const { app, ask } = cachedApp({ '/a': Entered({ public: true }) }, { types: ['txt'] })
    expect(await askFrom(ask, ['FR', 'JP', 'JP'], '/a.txt')).toEqual([
      'miss FR',
      'miss JP',
      'hit JP',
    ])
    const hit = await app.request('/a.txt', { headers: { 'X-Country': 'FR' } })
    expect(hit.headers.get('Vary')).toBe('X-Country')
  })

  it('keeps nothing under Vary: *', async () => {
    const { ask } = cachedApp({ '/': Entered({}, '*') })
    expect(await askFrom(ask, ['FR', 'FR'])).toEqual(['miss FR', 'miss FR'])
  })
})
