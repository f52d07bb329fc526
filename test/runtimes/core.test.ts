import { describe, expect, it, vi } from 'vitest'
import { onEachRuntime } from '../support/server.ts'

const tests = (server) => {
  const json = async (path, init) => (await server.fetch(path, init)).json()
  const text = async (path, init) => (await server.fetch(path, init)).text()
  const happened = (event) =>
    vi.waitFor(async () => expect(await json('/events')).toContain(event), 10_000)

  describe('matching', () => {
    it.each([
      ['/', 'home'],
      ['/bank-accounts', 'bank-accounts'],
      ['/robots.txt', 'robots.txt'],
      ['/caf%C3%A9', 'café'],
      ["/it's-here", "it's-here"],
    ])('serves %s', async (path, body) => {
      expect(await text(path)).toBe(body)
    })

    it.each([
      ['Acme_Inc', 'Acme_Inc'],
      ['a%2Fb', 'a/b'],
      ['100%2525', '100%25'],
      ['constructor', 'constructor'],
      ['__proto__', '__proto__'],
    ])('gives the wildcard %s as %s', async (sent, slug) => {
      expect(await json(`/companies/${sent}`)).toEqual({ company: slug, slug })
    })

    it('gives a catch-all one or more segments', async () => {
      expect(await json('/files/a/b%20c/d')).toEqual({ segment: 'a/b c/d', path: 'a/b c/d' })
      expect((await server.fetch('/files')).status).toBe(404)
    })

    it.each(['/nowhere', '/constructor', '/__proto__', '/admin', '/admin/reports'])(
      'answers %s with a 404 problem',
      async (path) => {
        const response = await server.fetch(path)
        expect(response.headers.get('Content-Type')).toBe('application/problem+json')
        expect(await response.json()).toEqual({
          type: 'about:blank',
          title: 'Not Found',
          status: 404,
          code: 'not_found',
          detail: 'Not Found',
        })
      },
    )

    it.each(['/files/%E0%A4%A', '/nowhere/at/%ff', '/files/100%'])('refuses %s', async (path) => {
      const { status, body } = await server.raw('GET', path)
      expect([status, JSON.parse(body).code]).toEqual([400, 'malformed_path'])
    })
  })

  describe('context', () => {
    it('is handed from level to level', async () => {
      expect(await json('/companies/acme/invoices', { headers: { 'X-User': 'ada' } })).toEqual({
        user: 'ada',
        company: 'acme',
        trail: ['root', 'company'],
      })
    })

    it('passes through a folder with no controller, each guard once', async () => {
      const as = (user) => server.fetch('/admin/reports/yearly', { headers: { 'X-User': user } })
      expect(await (await as('admin')).json()).toEqual(['root', 'admin'])
      expect((await as('guest')).status).toBe(401)
      expect((await as('expired')).headers.get('Location')).toBe('/login')
    })

    it('keeps 500 interleaved requests apart', async () => {
      const names = Array.from({ length: 500 }, (_, n) => `${n}${'x'.repeat(n % 7)}`)
      const seen = await Promise.all(
        names.map((name) => json(`/companies/${name}/invoices`, { headers: { 'X-User': name } })),
      )
      expect(seen.map(({ user, company }) => [user, company])).toEqual(names.map((n) => [n, n]))
    })

    it('costs no look-up for a 404, a 405 or OPTIONS', async () => {
      await server.fetch('/companies/watched-a/nothing')
      await server.fetch('/companies/watched-b/invoices', { method: 'DELETE' })
      await server.fetch('/companies/watched-c/invoices', { method: 'OPTIONS' })
      await server.fetch('/companies/watched-d/invoices')
      const lookUps = (await json('/events')).filter((event) => event.startsWith('looked up'))
      expect(lookUps).toEqual(['looked up watched-d'])
    })

    it('has the variables and the address of the connection', async () => {
      const headers = { 'X-Forwarded-For': '8.8.8.8' }
      expect(await json('/whoami', { headers })).toEqual({ ip: '127.0.0.1', greeting: 'hello' })
    })

    it('believes CF-Connecting-IP on Workers only', async () => {
      const { ip } = await json('/whoami', { headers: { 'CF-Connecting-IP': '8.8.8.8' } })
      expect(ip).toBe(server.runtime === 'workers' ? '8.8.8.8' : '127.0.0.1')
    })
  })

  describe('methods', () => {
    it('answers 405 and OPTIONS with the methods the route has', async () => {
      for (const [method, status] of [
        ['DELETE', 405],
        ['PROPFIND', 405],
        ['OPTIONS', 204],
      ]) {
        const response = await server.fetch('/companies', { method })
        expect([response.status, response.headers.get('Allow')]).toEqual([
          status,
          'GET, HEAD, POST',
        ])
      }
    })

    it("answers HEAD with GET's headers", async () => {
      const response = await server.fetch('/companies', { method: 'HEAD' })
      expect([response.status, response.headers.get('X-Total')]).toEqual([200, '1'])
      expect(await response.text()).toBe('')
    })

    it('leaves no stream open after HEAD', async () => {
      const response = await server.fetch('/stream', { method: 'HEAD' })
      expect(response.headers.get('Content-Type')).toBe('video/mp4')
      await happened('stream cancelled')
    })
  })

  describe('canonical URLs', () => {
    it.each([
      ['/Bank_Accounts', '/bank-accounts'],
      ['/bank--accounts?a=1&b=%20', '/bank-accounts?a=1&b=%20'],
      ['/BankAccounts', '/bank-accounts'],
      ['/%61dmin/reports/YEARLY', '/admin/reports/yearly'],
      ['/COMPANIES//Acme_Inc/Invoices/', '/companies/Acme_Inc/invoices'],
      ['/companies/', '/companies'],
      ['/cafe%CC%81', '/caf%C3%A9'],
      ['//example.com/', '/example.com'],
      ['/\\example.com/', '/example.com'],
    ])('redirects %s to %s', async (path, location) => {
      const { status, headers } = await server.raw('GET', path)
      expect([status, headers.location]).toEqual([301, location])
    })

    it('redirects other methods with 308, and ignores their trailing slash', async () => {
      expect((await server.fetch('/Bank_Accounts', { method: 'POST' })).status).toBe(308)
      expect(await text('/bank-accounts/', { method: 'POST' })).toBe('/bank-accounts')
    })

    it('never hands a dot segment to a wildcard', async () => {
      const { status, headers, body } = await server.raw('GET', '/files/a/%2e%2E/b')
      const resolved = status === 301 ? headers.location : `/files/${JSON.parse(body).path}`
      expect(resolved).toBe('/files/b')
    })
  })

  describe('responses', () => {
    const problem = 'application/problem+json'
    it.each([
      ['text', 200, 'text/plain', '<b>text</b>'],
      ['data', 200, 'application/json', '{"isEscaped":true}'],
      ['nothing', 204, '', ''],
      ['jsx', 200, 'text/html', '<p>&lt;script&gt;</p>'],
      ['async-jsx', 200, 'text/html', '<div><p>late</p></div>'],
      ['bytes', 200, '', 'hi'],
      ['immutable', 307, '', ''],
      ['forbidden', 403, problem, '"code":"forbidden"'],
      ['hono', 409, problem, '"detail":"Taken"'],
      ['string', 500, problem, '"detail":"Internal Server Error"}'],
      ['error', 500, problem, '"detail":"Internal Server Error"}'],
    ])('sends %s with the headers and cookies of middleware', async (kind, status, type, body) => {
      const response = await server.fetch(`/responses/${kind}`)
      expect(response.status).toBe(status)
      expect(response.headers.get('Content-Type') ?? '').toContain(type)
      expect(await response.text()).toContain(body)
      expect(response.headers.getSetCookie()).toEqual(['middleware=1; Path=/'])
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'x-before': 'yes',
        'x-after': 'yes',
        'x-content-type-options': 'nosniff',
        'access-control-allow-origin': '*',
      })
    })

    it.each(['bare', 'dressed'])(
      "keeps the handler's cookie beside the middleware's (%s)",
      async (app) => {
        const response = await server.fetch('/responses/cookie', { headers: { 'X-App': app } })
        expect(response.headers.getSetCookie()).toEqual(['handler=1', 'middleware=1; Path=/'])
      },
    )

    it('redirects', async () => {
      const summary = async (kind) => {
        const { status, headers } = await server.fetch(`/responses/${kind}`)
        return [status, headers.get('Location'), headers.get('X-Added')]
      }
      expect(await summary('redirect')).toEqual([302, '/b%C3%BCcher?q=a%20b', null])
      expect(await summary('permanent')).toEqual([301, '/new', null])
      expect(await summary('immutable')).toEqual([307, 'https://example.com/', '1'])
    })

    it('runs work before the response and after it, past a failure', async () => {
      expect((await server.fetch('/hooks')).headers.get('X-Stamp')).toBe('before')
      await happened('audited')
      await vi.waitFor(() => expect(server.output()).toContain('the mail server is down'))
    })
  })

  describe('errors', () => {
    it('shows a browser an escaped page', async () => {
      const headers = { Accept: 'text/html,application/xhtml+xml,*/*;q=0.8' }
      const response = await server.fetch('/responses/forbidden', { headers })
      expect(response.headers.get('Content-Type')).toContain('text/html')
      expect(await response.text()).toContain('<p>&lt;img src=x&gt; is not yours</p>')
    })

    it('logs what it hides from the client', async () => {
      expect(await text('/responses/error')).not.toContain('secret')
      await vi.waitFor(() => expect(server.output()).toContain('the secret is 42'))
    })

    it("gives throws, 404s and 405s to the folder's handler", async () => {
      expect(await json('/companies/missing/invoices')).toEqual({ companies: 'No such company' })
      expect(await json('/companies/acme/what')).toEqual({ companies: 'Not Found' })
      const response = await server.fetch('/companies/acme', { method: 'PUT' })
      expect([response.status, response.headers.get('Allow')]).toEqual([405, 'GET, HEAD'])
    })

    it('falls to the next handler up when one throws', async () => {
      const response = await server.fetch('/broken/inner/x')
      expect([response.status, await response.text()]).toEqual([
        500,
        'outer handler: internal_server_error',
      ])
    })

    it('keeps serving after a route module fails to load', async () => {
      for (const _ of [1, 2]) expect((await server.fetch('/broken/module')).status).toBe(500)
      expect(await text('/')).toBe('home')
    })
  })

  describe('as a Hono app', () => {
    const on = (app, headers) => ({ headers: { 'X-App': app, ...headers } })

    it('runs app.use middleware around routes and errors', async () => {
      for (const path of ['/companies', '/nowhere', '/hooks']) {
        const { headers } = await server.fetch(path, on('dressed'))
        expect(headers.get('Access-Control-Allow-Origin')).toBe('*')
        expect(headers.get('X-Frame-Options')).toBe('SAMEORIGIN')
      }
    })

    it('works with etag, for HEAD too', async () => {
      const tag = (await server.fetch('/', on('dressed'))).headers.get('ETag')
      const head = await server.fetch('/', { method: 'HEAD', ...on('dressed') })
      expect(head.headers.get('ETag')).toContain(tag.replace('W/', ''))
      expect((await server.fetch('/', on('dressed', { 'If-None-Match': tag }))).status).toBe(304)
    })

    it.each(['/responses/long', '/long-from-hono'])('compresses %s once', async (path) => {
      const init = on('dressed', { 'Accept-Encoding': 'gzip' })
      const response = await server.fetch(path, init)
      expect(response.headers.get('Content-Encoding')).toBe('gzip')
      expect(await response.text()).toBe('long '.repeat(1000))
    })

    it('lets cors in static use answer a preflight', async () => {
      const headers = { Origin: 'https://example.com', 'Access-Control-Request-Method': 'GET' }
      const response = await server.fetch('/responses/text', { method: 'OPTIONS', headers })
      expect(response.headers.get('Access-Control-Allow-Methods')).toContain('GET')
    })

    it('serves plain routes beside file routes', async () => {
      expect(await json('/from-hono/7', on('dressed'))).toEqual({ id: '7' })
    })

    it('can be mounted under a prefix', async () => {
      expect(await text('/v1', on('host'))).toBe('home')
      expect(await json('/v1/companies/acme', on('host'))).toEqual({
        company: 'acme',
        slug: 'acme',
      })
      expect(await text('/v1/from-host', on('host'))).toBe('host')
      expect(await json('/v1/companies/a/b', on('host'))).toEqual({ companies: 'Not Found' })
      const moved = await server.fetch('/v1/Bank_Accounts/?x=1', on('host'))
      expect(moved.headers.get('Location')).toBe('/v1/bank-accounts?x=1')
    })
  })
}

onEachRuntime('core', tests, { vars: () => ({ GREETING: 'hello' }) })
