import { once } from 'node:events'
import { createServer } from 'node:http'
import { gzipSync } from 'node:zlib'
import { afterAll, describe, expect, it, vi } from 'vitest'
import { summary } from '../support/built-app.ts'
import { onEachRuntime } from '../support/server.ts'

const upstream = createServer((_, response) => {
  const body = gzipSync('from upstream')
  response.writeHead(200, { 'Content-Encoding': 'gzip', 'Content-Length': body.length }).end(body)
}).listen(0, '127.0.0.1')
await once(upstream, 'listening')
afterAll(() => upstream.close())

const tests = (server) => {
  const ask = (app, path, { headers, ...init } = {}) =>
    server.fetch(path, { ...init, headers: { 'X-App': app, ...headers } })
  const post = (data) => ({
    method: 'POST',
    body: JSON.stringify(data),
    headers: { 'Content-Type': 'application/json' },
  })
  const noted = (wanted) =>
    vi.waitFor(async () => {
      expect(await (await ask('bare', '/cases/noted')).json()).toMatchObject(wanted)
    }, 10_000)

  it.each([
    ['/companies/acme/invoices', '403 no'],
    ['/sub/people/7', '200 {"person-id":"7"}'],
    ['/users/1/posts/2', '200 post'],
    ['/docs/', '200 docs'],
  ])("matches %s as Hono's own router does", async (path, answer) => {
    expect(await summary(ask('patterns', path))).toBe(answer)
  })

  describe('for a tracer', () => {
    const invoices = '/companies/acme/invoices'

    it("names the route in Hono's spelling", async () => {
      expect(await summary(ask('bare', invoices))).toBe('200 /companies/:slug/invoices')
      expect(await summary(ask('mounted', `/v1${invoices}`))).toBe(
        '200 /v1/companies/:slug/invoices',
      )
      const { headers } = await ask('traced', invoices)
      expect(headers.get('X-Route')).toBe('/companies/:slug/invoices')
    })

    it.each([
      ['/nowhere', {}, 404, 'none'],
      [invoices, { method: 'PUT' }, 405, 'none'],
      [invoices, post({}), 422, 'none'],
      [invoices, post({ total: 1 }), 500, 'Crashed'],
    ])('sets c.error only for a crash: %s %#', async (path, init, status, error) => {
      const response = await ask('traced', path, init)
      expect([response.status, response.headers.get('X-Error')]).toEqual([status, error])
    })
  })

  describe('responses', () => {
    it.each([
      ['map', 'Map'],
      ['set', 'Set'],
      ['generator', 'Generator'],
    ])('do not send a %s as {}', async (name, kind) => {
      expect((await ask('bare', `/cases/${name}`)).status).toBe(500)
      await vi.waitFor(() => expect(server.output()).toContain(`of the kind ${kind} `), 10_000)
    })

    it('have no body with a status that takes none', async () => {
      expect(await summary(ask('bare', '/cases/empty'))).toBe('204')
    })

    it('stay a 504 when the handler finishes late', async () => {
      expect((await ask('timed', '/cases/slow')).status).toBe(504)
    })

    it.each(['bare', 'after'])('claim no wrong length for HEAD (%s)', async (app) => {
      const { headers } = await server.raw('HEAD', '/cases/text', { 'X-App': app })
      expect(headers['content-length']).toBeOneOf(['12', undefined])
    })

    it.each(['before', 'after'])('of fetch() stay readable with a header set %s', async (app) => {
      const response = await ask(app, '/cases/proxy')
      expect([await response.text(), response.headers.get('X-Seen')]).toEqual([
        'from upstream',
        '1',
      ])
    })

    it.each(['signOut', 'deleteTwice'])('end with the last cookie written: %s', async (name) => {
      for (const app of ['bare', 'after']) {
        const { headers } = await ask(app, `/cases/${name}`)
        expect(headers.getSetCookie().at(-1)).toMatch(/^session=; Max-Age=0/)
      }
    })
  })

  describe('hooks', () => {
    it('run in the async context in which they were registered', async () => {
      expect((await ask('stored', '/cases/context')).headers.get('X-Path')).toBe('/cases/context')
      await noted({ path: '/cases/context' })
    })

    it('can read the address and the headers after the response', async () => {
      await ask('bare', '/cases/audit', { headers: { 'X-Trace': 't1' } })
      await noted({ audit: expect.stringMatching(/127\.0\.0\.1 t1$/) })
    })

    it.runIf(server.runtime === 'workers')("let a Durable Object's socket open", async () => {
      const socket = new WebSocket(`ws://127.0.0.1:${server.port}/cases/socket`)
      await once(socket, 'open')
      socket.send('hello')
      expect((await once(socket, 'message'))[0].data).toBe('echo hello')
      socket.close()
    })
  })

  describe('CORS in a folder', () => {
    const outcome = async (line, app = 'bare') => {
      const [method, path] = line.split(' ')
      const headers = { Origin: 'https://shop.example', 'Access-Control-Request-Method': 'POST' }
      const response = await ask(app, path, { method, headers })
      return `${response.status} ${response.headers.get('Access-Control-Allow-Origin')}`
    }

    it.each([
      ['GET /fixed/bank-accounts', '200 *'],
      ['GET /fixed/bank-accounts/', '301 *'],
      ['GET /fixed/nowhere', '404 *'],
      ['DELETE /fixed/bank-accounts', '405 *'],
      ['OPTIONS /fixed/Bank_Accounts', '204 *'],
      ['OPTIONS /fixed/nowhere', '204 *'],
      ['GET /nowhere', '404 null'],
      ['OPTIONS /api/Bank_Accounts', '204 *'],
      ['GET /api/nowhere', '404 null'],
    ])('answers %s with %s', async (line, answer) => {
      expect(await outcome(line)).toBe(answer)
    })

    it.each(['api', 'fixed'])(
      'answers a preflight with a slash when mounted: %s',
      async (folder) => {
        expect(await outcome(`OPTIONS /v1/${folder}/bank-accounts/`, 'mounted')).toBe('204 *')
      },
    )
  })

  it('gives the body to Hono and to Dunder, whichever reads first', async () => {
    expect(await summary(ask('reading', '/cases/body', post({ a: 1 })))).toBe('200 {"a":1}')
    expect(await summary(ask('bare', '/cases/bytesFirst', post({ a: 1 })))).toBe('200 {"a":1}')
  })
}

onEachRuntime('with-hono', tests, {
  vars: () => ({ UPSTREAM: `http://127.0.0.1:${upstream.address().port}/` }),
})
