import { describe, expect, it, vi } from 'vitest'
import { onEachRuntime } from '../support/server.ts'

const ways = ['files', 'calls', 'decorated', 'exported', 'rules', 'convention']
const admin = { 'X-User': 'admin' }
const user = (id) => ({ id, context: { from: 'the root file' }, greeting: 'app' })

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

  it('puts host, language, spelling and slash right in one redirect', async () => {
    const host = { Host: 'www.example.com' }
    const { status, headers } = await server.raw('GET', '/Shop//items/7/?a=1', host)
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
