import { readdirSync } from 'node:fs'
import { createJwt } from 'dunder/auth'
import { beforeAll, expect, it } from 'vitest'
import { exampleOf, jsonRequest, secret } from './example.ts'

const example = exampleOf('drizzle', {
  'routes/together.ts': `import { HttpController } from 'dunder'
    import { Database } from '../app/services.ts'
    import { notes } from '../app/tables.ts'
    export default class extends HttpController {
      static input = { post: { public: true } }
      async post() {
        const db = this.inject(Database)
        const insert = () => db.insert(notes).values({ id: 500, owner: 'fay', text: 'Twice' })
        const tries = [db.transaction(async () => {}), db.batch([insert(), insert()])]
        return (await Promise.allSettled(tries)).map(({ status }) => status)
      }
    }`,
})
let server

beforeAll(async () => {
  await example.run('migrate')
  server = await example.serve('start')
})

/** Calls the app as a user, and gives the status and the body. */
async function userNamed(sub) {
  const headers = { Authorization: `Bearer ${await createJwt({ secret }).issue({ sub })}` }
  return async (method, path, body) => {
    const response = await server.fetch(path, jsonRequest(method, body, headers))
    return [response.status, response.status === 204 ? undefined : await response.json()]
  }
}

it('passes its own checks', async () => {
  expect(await example.run('check')).toBe('3 routes, no mistakes\n')
})

it('has a migration for each change to its tables', async () => {
  expect(await example.run('generate')).toContain('No schema changes')
  expect(readdirSync(example.at('migrations'))).toEqual(['0000_notes.sql', 'meta'])
})

it('accepts the token that its script prints', async () => {
  const token = (await example.run('token', 'new')).trim()
  const response = await server.fetch('/notes', { headers: { Authorization: `Bearer ${token}` } })
  expect(await response.json()).toEqual([])
})

it('creates, reads, changes and deletes a note, and never sends its owner', async () => {
  const ada = await userNamed('ada')
  const text = "Buy ink'); drop table notes; --"
  const [status, note] = await ada('POST', '/notes', { text })
  expect([status, note]).toEqual([201, { id: expect.any(Number), text }])
  const path = `/notes/${note.id}`
  expect(await ada('GET', path)).toEqual([200, note])
  const changed = { id: note.id, text: 'Buy paper' }
  expect(await ada('PUT', path, { text: 'Buy paper', owner: 'bob' })).toEqual([200, changed])
  expect(await ada('GET', '/notes')).toEqual([200, [changed]])
  expect(await ada('DELETE', path)).toEqual([204, undefined])
  expect((await ada('GET', path))[0]).toBe(404)
})

it("answers for another user's note as for one that does not exist", async () => {
  const [cleo, dan] = [await userNamed('cleo'), await userNamed('dan')]
  const [, note] = await cleo('POST', '/notes', { text: 'Private' })
  const path = `/notes/${note.id}`
  for (const [method, body] of [['GET'], ['PUT', { text: 'Mine' }], ['DELETE']]) {
    expect(await dan(method, path, body)).toMatchObject([404, { detail: 'No such note' }])
  }
  expect(await dan('GET', '/notes/999999')).toMatchObject([404, { detail: 'No such note' }])
  expect(await dan('GET', '/notes')).toEqual([200, []])
  expect(await cleo('GET', path)).toEqual([200, note])
  expect((await server.fetch(path)).status).toBe(401)
})

it('lists 50 notes at a time', async () => {
  const eve = await userNamed('eve')
  for (let count = 1; count <= 51; count++) await eve('POST', '/notes', { text: `${count}` })
  const [, first] = await eve('GET', '/notes')
  expect(first).toHaveLength(50)
  expect(await eve('GET', `/notes?after=${first.at(-1).id}`)).toMatchObject([200, [{ text: '51' }]])
})

it('has no transactions, and undoes a batch that fails', async () => {
  const fay = await userNamed('fay')
  expect(await fay('POST', '/together')).toEqual([200, ['rejected', 'rejected']])
  expect(await fay('GET', '/notes')).toEqual([200, []])
})

it.each([
  ['POST', '/notes', { text: ' ' }, 422],
  ['GET', '/notes?after=x', undefined, 422],
  ['GET', '/notes/1e0', undefined, 404],
])('refuses %s %s', async (method, path, body, status) => {
  expect((await (await userNamed('ada'))(method, path, body))[0]).toBe(status)
})
