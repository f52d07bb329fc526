import { HttpController } from 'dunder'
import { createCsrf, createJwt } from 'dunder/auth'
import { validator } from 'dunder/validation'
import fc from 'fast-check'
import { Hono } from 'hono'
import { SignJWT } from 'jose'
import { afterEach, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'

const secret = '0123456789abcdef0123456789abcdef'

function site(options, { origin = 'http://localhost', log } = {}) {
  const csrf = createCsrf({ secret, ...options })
  class Form extends HttpController {
    static use = [csrf.middleware()]
    get() {
      return Promise.all([csrf.issue(this), csrf.issue(this)])
    }
    async post() {
      return { code: 'passed', text: await this.request.text() }
    }
    delete() {}
  }
  const app = appOf({ '/': Form }, { log })
  return {
    app,
    async visit(headers) {
      const response = await app.request(origin, { headers })
      const tokens = await response.json()
      const cookies = response.headers.getSetCookie()
      return { response, tokens, token: tokens[0], cookies, Cookie: cookies[0]?.split(';')[0] }
    },
    post: async (headers, body) =>
      (await app.request(origin, { method: 'POST', headers, body })).json(),
  }
}

const sent = ({ Cookie = '', token }) => ({ Cookie, 'X-CSRF-Token': token })

afterEach(() => vi.useRealTimers())

it('sets one cookie for all the tokens of a page, and keeps the page out of shared caches', async () => {
  const { visit, post } = site()
  const { response, cookies, Cookie, tokens } = await visit()
  expect(cookies).toEqual([
    expect.stringMatching(/^csrf=[\w-]{22}; Path=\/; HttpOnly; SameSite=Lax$/),
  ])
  expect(response.headers.get('Cache-Control')).toBe('private, no-cache')
  expect(tokens[0]).not.toBe(tokens[1])
  for (const token of tokens) expect((await post(sent({ Cookie, token }))).code).toBe('passed')
})

it('keeps a good cookie, so that other tabs go on working, and replaces a bad one', async () => {
  const { visit, post } = site()
  const { Cookie } = await visit()
  const { cookies, token } = await visit({ Cookie })
  expect(cookies).toEqual([])
  expect((await post(sent({ Cookie, token }))).code).toBe('passed')
  expect((await visit({ Cookie: 'csrf=short' })).cookies).toHaveLength(1)
})

it.each([
  [{}, 'https://shop.example'],
  [{ secure: true }, 'http://localhost'],
])('with %j at %s believes only a __Host- cookie', async (options, origin) => {
  const { visit, post } = site(options, { origin })
  const { cookies, Cookie, token } = await visit()
  expect(cookies[0]).toMatch(/^__Host-csrf=.*; Secure/)
  expect((await post(sent({ Cookie, token }))).code).toBe('passed')
  expect((await post(sent({ Cookie: Cookie.slice(7), token }))).code).toBe('csrf_invalid')
})

it('finds the token in a form, a multipart form or JSON, and leaves the body readable', async () => {
  const { visit, post } = site({ field: '_token' })
  const { Cookie, token } = await visit()
  const multipart = new FormData()
  multipart.set('_token', token)
  expect(await post({ Cookie }, new URLSearchParams({ _token: token }))).toEqual({
    code: 'passed',
    text: `_token=${token}`,
  })
  expect((await post({ Cookie }, multipart)).code).toBe('passed')
  const json = { Cookie, 'Content-Type': 'application/json' }
  expect((await post(json, JSON.stringify({ _token: token }))).code).toBe('passed')
  for (const body of ['null', '{"_token":["a"]}'])
    expect((await post(json, body)).code).toBe('csrf_missing')
})

it('answers 403 to an unsafe request with no token', async () => {
  const { app, post } = site()
  expect(await post({}, 'plain text')).toMatchObject({ status: 403, code: 'csrf_missing' })
  expect((await app.request('/', { method: 'DELETE' })).status).toBe(403)
})

it("refuses a token with no cookie, another browser's cookie or another secret", async () => {
  const { visit, post } = site()
  const [mine, theirs] = [await visit(), await visit()]
  expect(await post(sent({ token: mine.token }))).toMatchObject({
    status: 403,
    code: 'csrf_invalid',
  })
  expect((await post(sent({ ...mine, token: theirs.token }))).code).toBe('csrf_invalid')
  expect((await site({ secret: `${secret}!` }).post(sent(mine))).code).toBe('csrf_invalid')
})

it('refuses a token of another session', async () => {
  const { visit, post } = site({ session: ({ request }) => request.header('X-User') })
  const headers = sent(await visit({ 'X-User': 'ada' }))
  expect((await post({ ...headers, 'X-User': 'ada' })).code).toBe('passed')
  expect((await post({ ...headers, 'X-User': 'bob' })).code).toBe('csrf_invalid')
  expect((await post(headers)).code).toBe('csrf_invalid')
})

it('lets a token last a day', async () => {
  const { visit, post } = site()
  vi.setSystemTime(0)
  const headers = sent(await visit())
  vi.setSystemTime(86_399_000)
  expect((await post(headers)).code).toBe('passed')
  vi.setSystemTime(86_400_000)
  expect((await post(headers)).code).toBe('csrf_invalid')
})

it('never mistakes a JWT for a CSRF token or the reverse, even with one secret', async () => {
  const { visit, post } = site()
  const { Cookie, token } = await visit()
  await expect(createJwt({ secret, type: 'dunder-csrf-v1' }).verify(token)).rejects.toThrow(
    'signature is wrong',
  )
  const lookalike = await new SignJWT({ exp: 4102444800 })
    .setProtectedHeader({ alg: 'HS256', typ: 'dunder-csrf-v1' })
    .sign(new TextEncoder().encode(secret))
  expect((await post(sent({ Cookie, token: lookalike }))).code).toBe('csrf_invalid')
})

it('answers 403 to any cookie and token that it did not issue', async () => {
  const { visit, post } = site()
  const { Cookie, token } = await visit()
  const cut = fc.nat(token.length - 1).map((length) => token.slice(0, length))
  const cookies = fc.oneof(
    fc.constant(Cookie),
    fc.string().map((value) => `csrf=${value}`),
  )
  await fc.assert(
    fc.asyncProperty(cookies, fc.oneof(fc.string(), cut), async (Cookie, token) => {
      expect((await post(sent({ Cookie, token }))).status).toBe(403)
    }),
    { seed: 1, numRuns: 200 },
  )
})

it("serves a validator's csrf rule", async () => {
  const csrf = createCsrf({ secret })
  class Form extends HttpController {
    static input = { post: { body: validator({ csrf: 'csrf' }, { csrf }) } }
    post() {}
  }
  const { Cookie, token } = await site().visit()
  const init = { method: 'POST', body: new URLSearchParams({ csrf: token }) }
  const app = appOf({ '/': Form })
  expect((await app.request('/', { ...init, headers: { Cookie } })).status).toBe(204)
  expect((await app.request('/', init)).status).toBe(422)
})

it('works in a plain Hono app', async () => {
  const csrf = createCsrf({ secret })
  const app = new Hono()
    .use(csrf.middleware())
    .get('/', async (c) => c.text(await csrf.issue(c)))
    .post('/', async (c) => c.json(await c.req.parseBody()))
  const page = await app.request('/')
  const [Cookie] = page.headers.get('Set-Cookie').split(';')
  const body = new URLSearchParams({ csrf: await page.text(), name: 'Ada' })
  expect(
    await (await app.request('/', { method: 'POST', headers: { Cookie }, body })).json(),
  ).toMatchObject({ name: 'Ada' })
  expect((await app.request('/', { method: 'POST', body })).status).toBe(403)
})

it('neither issues nor checks without its secret, and logs why', async () => {
  const log = vi.fn()
  const { visit, post } = site({ secret: () => undefined }, { log })
  const { response, cookies } = await visit()
  expect([response.status, cookies]).toEqual([500, []])
  expect((await post({})).status).toBe(500)
  expect(log.mock.lastCall[1].message).toContain('createCsrf: secret is missing or empty')
})

it.each([
  [{ secret: secret.slice(1) }, 'at least 32 bytes'],
  [{ secret, expiresIn: 0 }, 'expiresIn must be a number of seconds'],
  [{ secret: [] }, 'missing or empty'],
  [{ secret: [secret, undefined] }, 'at least 32 bytes'],
  [{ secret, cookie: 'a b' }, 'is not a cookie name'],
  [{ secret, cookie: '__Host-x' }, 'without a prefix'],
])('throws at once for %j', (options, message) => {
  expect(() => createCsrf(options)).toThrow(message)
})

it('signs with the first of several secrets, and accepts a token of any', async () => {
  const next = 'fedcba9876543210fedcba9876543210'
  const [before, during, after] = [secret, [next, secret], next].map((secret) => site({ secret }))
  const [old, fresh] = [sent(await before.visit()), sent(await during.visit())]
  expect((await during.post(old)).code).toBe('passed')
  expect((await during.post(fresh)).code).toBe('passed')
  expect((await after.post(fresh)).code).toBe('passed')
  expect((await after.post(old)).code).toBe('csrf_invalid')
})
