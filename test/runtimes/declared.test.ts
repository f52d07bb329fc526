import { describe, expect, it, vi } from 'vitest'
import { onEachRuntime } from '../support/server.ts'

const ways = ['files', 'calls', 'decorated', 'exported', 'rules', 'convention']
const admin = { 'X-User': 'admin' }
const user = (id) => ({ id, context: { from: 'the root file' }, greeting: 'app' })

const ajax = { 'X-Requested-With': 'XMLHttpRequest' }
const host = (Host) => ({ Host })
const missing = '404 not_found'

/** A request, its status with its location, problem code or body, and the headers to send. */
const details = {
  guards: [
    ['GET /vault/key', '500 internal_server_error'],
    ['GET /vault/key', '200 opened', admin],
    ['GET /vault/closed', '403 closed'],
    ['GET /vault/office/wizard', '403 forbidden'],
    ['GET /vault/office/wizard/index', '403 forbidden'],
    ['GET /vault/page', '200 page'],
    ['GET /vault/page', '403 forbidden', host('example.com')],
    ['GET /vault/shop/stock', '403 staff only'],
    ['GET /vault/shop/items', '200 items'],
    ['GET /staff/rota', '401 unauthorized'],
    ['GET /staff/rota', '200 {}', admin],
  ],
  'the convention': [
    ['POST /convention/wizard/save', '200 page'],
    ['POST /convention/wizard/save', '200 ajax', ajax],
    ['GET /convention/wizard/save', '200 page', ajax],
    ['GET /convention/wizard/index/5', '200 start'],
    ['GET /convention/wizard/other/5', '200 no other'],
    ['GET /convention/wizard/step-2', '301 /convention/wizard/step2'],
    ['GET /convention/wizard/step2/7', '200 ["step2",["7"],"/convention/wizard/save/5"]'],
    ['GET /vault/office/wizard/step2/7', '200 ["step2",["7"],"/vault/office/wizard/save/5"]'],
    ['GET /convention/news/nothing', '404 news'],
  ],
  patterns: [
    ['GET /patterns/optional', '200 [{}]'],
    ['GET /patterns/optional/007', '200 [{"id":7}]'],
    ['GET /patterns/optional/9007199254740993', missing],
    ['GET /patterns/files/a.b.csv', '200 [{"name":"a.b","type":"csv"}]'],
    ['GET /patterns/rest/a/b%2Fc/edit', '200 [{},"a/b%2Fc"]'],
    ['GET /patterns/rest/a/b%2Fedit', missing],
    ['GET /patterns/numbers/-1/+3.25', '200 [{},-1,3.25]'],
    ['GET /patterns/people/@zo%C3%AB.l/1.20.3', '200 [{},"@zoë.l","1.20.3"]'],
    ['GET /patterns/words/fa/%D8%B3%D9%84%D8%A7%D9%85', '200 [{},"fa","سلام"]'],
    ['GET /patterns/slugs/a.b', '200 [{"slug":"a.b"}]'],
    ['GET /patterns/own/FFAA00', '200 [{"ink":"ffaa00"}]'],
    ['GET /patterns/pair/aa', '200 [{"code":"aa"}]'],
    ['GET /patterns/pair/a', missing],
    ['GET /patterns/c++', '200 [{}]'],
  ],
  'JSON rules': [
    ['POST /json/basket', '200 {}'],
    ['PUT /json/basket', '405 method_not_allowed'],
    ['GET /json/orders/12', '200 {"id":"12"}'],
    ['GET /json/orders/x', '404 no such order'],
    ['GET /json/codes/F1', '200 {"code":"F1"}'],
    ['GET /json/pair/aa', '200 {"code":"aa"}'],
    ['GET /json/pair/a', missing],
    ['GET /json/pdf/a/b.pdf', '200 {"file":"a/b.pdf"}'],
    ['GET /json/pdf/a/b.doc', missing],
    ['GET /json/get/v1.0+beta', '200 {}'],
    ['GET /json/get/v1.000beta', missing],
    ['GET /json/www', '301 http://example.com/json/www', host('www.example.com')],
    ['GET /json/www', '200 {}', host('example.com')],
    ['GET /json/port', '200 {}', host('localhost:8787')],
    ['GET /json/port', missing, host('localhost:8788')],
    ['GET /json/named', '200 {}', host('example.com')],
    ['GET /json/named', missing],
    ['GET /json/secure', missing],
    ['GET /json/ordered', '200 {"from":"the root file","order":"first second"}'],
    ['GET /json/data?api=1&token=yes', '200 {}'],
    ['GET /json/data?api=1', '403 mode_forbidden'],
    ['GET /json/data?ajax=1', '403 mode_forbidden'],
    ['GET /en/sitemap.xml', '200 {}'],
    ['GET /shop/go/x7', '200 {"short":"x7"}'],
    ['GET /fa/shop/go/about', '200 {"page":"about"}'],
  ],
}

onEachRuntime('declared', (server) => {
  const json = async (path) => (await server.fetch(path)).json()

  describe.each(ways)('declared as %s', (way) => {
    it.each([
      ['GET', '/users/show/7', {}, 200, user('7')],
      ['GET', '/users/show/a%2Fb', {}, 200, user('a/b')],
      ['HEAD', '/users/show/7', {}, 200, ''],
      ['GET', '/users/show/0', {}, 404, { failed: 'not_found' }],
      ['GET', '/users/hide/7', {}, 404, { failed: 'not_found' }],
      ['GET', '/admin/stats', admin, 200, 'stats'],
      ['GET', '/admin/stats', {}, 401, { failed: 'unauthorized' }],
      ['HEAD', '/admin/stats', {}, 401, ''],
      ['GET', '/users/me', admin, 200, { name: 'Ada' }],
      ['GET', '/users/me', {}, 401, { failed: 'unauthorized' }],
      ['GET', '/users/create', {}, 405, { failed: 'method_not_allowed' }],
    ])('answers %s %s %o with %i', async (method, path, headers, status, body) => {
      const response = await server.fetch(`/${way}${path}`, { method, headers })
      const text = await response.text()
      expect([response.status, text.startsWith('{') ? JSON.parse(text) : text]).toEqual([
        status,
        body,
      ])
    })

    it('validates input', async () => {
      const headers = { 'Content-Type': 'application/json' }
      const post = (body) =>
        server.fetch(`/${way}/users/create/`, { method: 'POST', headers, body })
      const created = await post('{"name":"Ada","extra":1}')
      expect([created.status, await created.json()]).toEqual([201, { name: 'Ada' }])
      const refused = await post('{"name":"A"}')
      expect([refused.status, Object.keys((await refused.json()).errors)]).toEqual([422, ['name']])
    })

    it('lists the methods of a path', async () => {
      for (const [method, status] of [
        ['DELETE', 405],
        ['OPTIONS', 204],
      ]) {
        const response = await server.fetch(`/${way}/users/show/7`, { method })
        expect([response.status, response.headers.get('Allow')]).toEqual([status, 'GET, HEAD'])
      }
    })

    it.each(['/%61dmin/stats', '//admin/stats', '/admin/stats/', '/Admin/STATS'])(
      'sends %s to the guarded URL',
      async (path) => {
        const { status, headers } = await server.raw('GET', `/${way}${path}`)
        expect([status, headers.location]).toEqual([301, `/${way}/admin/stats`])
      },
    )
  })

  describe.each(Object.entries(details))('with %s', (_, rows) => {
    it.each(rows)('answers %s with %s', async (request, answer, sent = {}) => {
      const { status, headers, body } = await server.raw(...request.split(' '), sent)
      const isProblem = headers['content-type'] === 'application/problem+json'
      expect(`${status} ${headers.location ?? (isProblem ? JSON.parse(body).code : body)}`).toBe(
        answer,
      )
    })
  })

  it('puts host, language, spelling and slash right in one redirect', async () => {
    const { status, headers } = await server.raw(
      'GET',
      '/Shop//items/7/?a=1',
      host('www.example.com'),
    )
    expect([status, headers.location]).toEqual([301, 'http://example.com/en/shop/items/7?a=1'])
  })

  it('answers on no other host', async () => {
    const { status, body } = await server.raw('GET', '/events', { Host: 'example.net' })
    expect([status, JSON.parse(body).code]).toEqual([404, 'host_unknown'])
  })

  it("writes links in the request's language", async () => {
    expect(await json('/fa/shop/items/7')).toEqual([
      '/fa/shop/items/8',
      '/rules/users/show/a%2Fb',
      '/events?tag=a%26b',
      'https://cdn.example.com/my%20logo.png',
    ])
  })

  it('loads a group only when a request enters its prefix', async () => {
    await server.fetch('/nowhere')
    expect(await json('/events')).not.toContain('lazy group loaded')
    expect(await json('/lazy/7/ada')).toEqual([7, 'ada'])
    expect(await json('/events')).toContain('lazy group loaded')
  })

  it("gives a module its own services, and disposes of the request's", async () => {
    expect(await (await server.fetch('/convention/news')).text()).toBe('news')
    await vi.waitFor(
      async () => expect(await json('/events')).toContain('connection closed'),
      10_000,
    )
  })
})
