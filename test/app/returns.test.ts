import { HttpController, json, NotFoundError, redirect } from 'dunder'
import { validator } from 'dunder/validation'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { appOf } from '../support/app.ts'
import { builtApp, summary } from '../support/built-app.ts'

const user = z.object({ id: z.number(), joined: z.date().optional() })
const row = { id: 1, passwordHash: 'SECRET' }

async function answerOf(get, returns = user) {
  class User extends HttpController {
    static input = { get: { returns } }
  }
  User.prototype.get = get
  const logged = []
  const app = appOf({ '/user': User }, { log: (line, error) => logged.push(`${line}: ${error}`) })
  const response = await app.request('/user')
  return { response, logged, shown: await summary(response.clone()) }
}

describe('returns', () => {
  it.each([
    ['data', () => row, '200 {"id":1}'],
    ['a promise', async () => row, '200 {"id":1}'],
    ['an instance', () => Object.assign(new (class {})(), row), '200 {"id":1}'],
    ['json()', () => json(row, { status: 201 }), '201 {"id":1}'],
    ['Response.json()', () => Response.json(row), '200 {"id":1}'],
    ["Hono's c.json()", ({ hono }) => hono.json(row, 202), '202 {"id":1}'],
    [
      'json() with a date',
      () => json({ ...row, joined: new Date(0) }),
      '200 {"id":1,"joined":"1970-01-01T00:00:00.000Z"}',
    ],
  ])('strips %s', async (_, get, shown) => {
    expect((await answerOf(get)).shown).toBe(shown)
  })

  it('sends what the schema puts out, from any Standard Schema', async () => {
    const upper = z.object({ id: z.number() }).transform(async ({ id }) => ({ key: `u${id}` }))
    expect((await answerOf(() => row, upper)).shown).toBe('200 {"key":"u1"}')
    const rules = validator({ id: 'required|integer' })
    expect((await answerOf(() => row, rules)).shown).toBe('200 {"id":1}')
    expect((await answerOf(() => [row], z.array(user))).shown).toBe('200 [{"id":1}]')
  })

  it('keeps the headers of json(), but for the length', async () => {
    const headers = { Location: '/user/1', 'Content-Length': '32' }
    const { response } = await answerOf(() => json(row, { status: 201, headers }))
    expect(Object.fromEntries(response.headers)).toEqual({
      location: '/user/1',
      'content-type': expect.stringContaining('application/json'),
    })
  })

  it.each([
    ['an error in json()', () => json({ why: 'no' }, { status: 409 }), '409 {"why":"no"}'],
    ['an error status', ({ hono }) => hono.status(409) ?? { why: 'no' }, '409 {"why":"no"}'],
    ['a returned error', () => new NotFoundError(), '404 not_found'],
    ['a redirect', () => redirect('/away'), '302 /away'],
    ['other content', () => new Response('id,name'), '200 id,name'],
    ['no content', () => new Response(null, { status: 204 }), '204'],
  ])('lets %s be', async (_, get, shown) => {
    expect((await answerOf(get)).shown).toBe(shown)
  })

  it.each([
    [() => ({ id: 'SECRET' }), '"id"'],
    [() => json({ id: 1, joined: 'SECRET' }), '"joined"'],
    [() => 'SECRET', 'the top level'],
    [() => undefined, 'the top level'],
  ])('answers a mismatch with a bare 500, and logs the field: %#', async (get, field) => {
    const quoting = user.extend({ id: z.number({ error: ({ input }) => `${input}` }) })
    const { response, logged } = await answerOf(get, quoting)
    expect(response.status).toBe(500)
    expect(await response.text()).not.toMatch(/SECRET|joined/)
    expect(logged).toEqual([
      `GET /user failed: TypeError: routes/user.ts: what get() returned does not fit its returns, at ${field}`,
    ])
  })

  it('does not quote a body that is not the JSON it claims to be', async () => {
    const headers = { 'Content-Type': 'application/json' }
    const { shown, logged } = await answerOf(() => new Response('SECRET', { headers }))
    expect([shown, logged.join().includes('SECRET')]).toEqual(['500 internal_server_error', false])
  })

  it('must be a schema', async () => {
    expect((await answerOf(() => row, { id: 'number' })).logged[0]).toContain(
      'returns is not a Standard Schema',
    )
  })

  it("holds a declared route before the group's after middleware sees the response", async () => {
    const { ask } = await builtApp({
      'routes/web.routes.ts': `import { defineRoutes } from 'dunder/routing'
        import { z } from 'zod'
        export default defineRoutes((router) => {
          router.after('GET', '/user', async ({ response }) => Response.json({ data: await response.json() }))
          router.get('/user', { returns: z.object({ id: z.number() }) }, () => ({ id: 1, hash: 'x' }))
        })`,
    })
    expect(await ask('/user')).toBe('200 {"data":{"id":1}}')
  })
})
