import { beforeAll, expect, it } from 'vitest'
import { exampleOf, jsonRequest, wranglerSettings } from './example.ts'

const example = exampleOf('sessions', {
  // The tests' own way into the database.
  'routes/database.ts': `import { getMigrations } from 'better-auth/db/migration'
    import { HttpController } from 'dunder'
    import { createAuth } from '../app/auth.ts'
    export default class extends HttpController {
      static input = { get: { public: true }, post: { public: true } }
      async get() {
        const { toBeCreated, toBeAdded } = await getMigrations(createAuth(this.env).options)
        return [...toBeCreated, ...toBeAdded]
      }
      async post() { return (await this.env.DB.prepare(await this.request.text()).all()).results }
    }`,
  'routes/no-secret.ts': `import { HttpController } from 'dunder'
    import { createAuth } from '../app/auth.ts'
    export default class extends HttpController {
      static input = { get: { public: true } }
      get() { return typeof createAuth({ ...this.env, BETTER_AUTH_SECRET: '' }) }
    }`,
})
const password = 'correct horse battery'
let server
let clients = 0

beforeAll(async () => {
  await example.run('migrate')
  server = await example.serve('start', (port) => {
    example.write('.dev.vars', example.read('.dev.vars').replace(':8787', `:${port}`))
    return wranglerSettings()
  })
})

const sql = async (body) => (await server.fetch('/database', { method: 'POST', body })).json()
const cookieOf = (response) => response.headers.getSetCookie()[0].split(';')[0]
const get = (path, cookie) => server.fetch(path, { headers: { Cookie: cookie } })

/** Each call comes from an address of its own unless told, since attempts are limited by address. */
const post = (path, body, headers) =>
  server.fetch(
    `/api/auth/${path}`,
    jsonRequest('POST', body, {
      Origin: server.url,
      'CF-Connecting-IP': `192.0.2.${++clients}`,
      ...headers,
    }),
  )

async function signUp(name, more) {
  const email = `${name}@example.com`
  const response = await post('sign-up/email', { name, email, password, ...more })
  expect(response.status).toBe(200)
  return { cookie: cookieOf(response), email, id: (await response.json()).user.id }
}

it('passes its own checks', async () => {
  expect(await example.run('check')).toBe('5 routes, no mistakes\n')
})

it('has every table and column that better-auth asks for', async () => {
  expect(await (await server.fetch('/database')).json()).toEqual([])
})

it('signs a user up, out and in', async () => {
  const { cookie, email, id } = await signUp('ada')
  expect(await (await get('/me', cookie)).json()).toEqual({ id, name: 'ada', email })
  expect((await (await get('/api/auth/get-session', cookie)).json()).user.id).toBe(id)

  expect((await post('sign-out', {}, { Cookie: cookie })).status).toBe(200)
  expect((await get('/me', cookie)).status).toBe(401)

  expect((await post('sign-in/email', { email, password: 'not the password' })).status).toBe(401)
  const signedIn = await post('sign-in/email', { email, password })
  expect(signedIn.headers.get('Set-Cookie')).toMatch(/HttpOnly; SameSite=Lax/)
  expect((await get('/me', cookieOf(signedIn))).status).toBe(200)
})

it.each(['', 'better-auth.session_token=made.up'])('refuses the cookie "%s"', async (cookie) => {
  expect((await get('/me', cookie)).status).toBe(401)
})

it('lets only an admin read a user, and lets nobody choose that role', async () => {
  const { cookie, email, id } = await signUp('bob', { role: 'admin' })
  expect((await post('update-user', { role: 'admin' }, { Cookie: cookie })).status).toBe(400)
  expect((await get(`/users/${id}`, cookie)).status).toBe(403)
  expect((await get('/users/nobody', cookie)).status).toBe(403)
  await sql("update user set role = 'admin' where name = 'bob'")
  expect(await (await get(`/users/${id}`, cookie)).json()).toEqual({ id, name: 'bob', email })
  expect((await get('/users/nobody', cookie)).status).toBe(404)
})

it('renews the cookie of a session in use, and clears that of one that has ended', async () => {
  const { cookie, id } = await signUp('cleo')
  const endIn = (hours) => {
    const end = new Date(Date.now() + hours * 3_600_000).toISOString()
    return sql(`update session set expiresAt = '${end}' where userId = '${id}'`)
  }
  await endIn(1)
  const renewed = await get('/me', cookie)
  expect(renewed.status).toBe(200)
  expect(renewed.headers.get('Set-Cookie')).toContain(`${cookie}; Max-Age=604800`)
  await endIn(-1)
  const ended = await get('/me', cookie)
  expect(ended.status).toBe(401)
  expect(ended.headers.get('Set-Cookie')).toContain('session_token=; Max-Age=0')
})

it('refuses a sign-out that another site asks for', async () => {
  const { cookie } = await signUp('dan')
  const headers = { Cookie: cookie, Origin: 'https://other.example' }
  expect((await post('sign-out', {}, headers)).status).toBe(403)
  expect((await get('/me', cookie)).status).toBe(200)
})

it('limits the attempts of one address', async () => {
  // An attempt with no password is counted too, and costs no hashing.
  const attempt = () => post('sign-in/email', {}, { 'CF-Connecting-IP': '198.51.100.7' })
  const statuses = []
  for (let count = 0; count < 4; count++) statuses.push((await attempt()).status)
  expect(statuses).toEqual([400, 400, 400, 429])
})

it('holds a body to its limit', async () => {
  expect((await post('sign-up/email', { name: 'a'.repeat(17_000) })).status).toBe(413)
})

it('does not start better-auth without a secret', async () => {
  expect((await server.fetch('/no-secret')).status).toBe(500)
  await expect.poll(server.output, { timeout: 30_000 }).toContain('Set BETTER_AUTH_SECRET')
})
