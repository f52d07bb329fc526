import { HttpController } from 'dunder'
import { createClient } from 'dunder/client'
import { validator } from 'dunder/validation'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { appOf } from '../support/app.ts'

function appWith(rules) {
  class Echo extends HttpController {
    static input = { post: rules, delete: rules }
    post({ body, query, headers }) {
      return { body, query, headers }
    }
    delete(input) {
      return this.post(input)
    }
  }
  return appOf({ '/': Echo })
}

const send = async (rules, { query = '', ...init } = {}) =>
  (await appWith(rules).request(`/?${query}`, { method: 'POST', ...init })).json()

describe.each([
  ['Zod', (key) => z.object({ [key]: z.string() })],
  ['validator()', (key) => validator({ [key]: 'required|string' })],
])('under %s', (_, needs) => {
  it.each(['X-Api-Key', 'x-api-key', 'X-API-KEY'])('the header %s is found', async (key) => {
    const rules = { headers: needs(key) }
    expect(await send(rules, { headers: { 'x-Api-key': 'k' } })).toEqual({
      headers: { [key]: 'k' },
    })
    expect(Object.keys((await send(rules)).errors)).toEqual([key])
  })

  it.each(['utm=%E0%A4', '%E9=1', 'a=1&a[b]=2', 'a[b]=%E9'])('%s does no harm', async (junk) => {
    expect(await send({ query: needs('page') }, { query: `${junk}&page=2` })).toEqual({
      query: { page: '2' },
    })
  })

  it.each([
    ['term=caf%E9', 'The query parameter term has an escape that is not UTF-8: caf%E9'],
    ['term=1&term[b]=2', 'The field term[b] clashes with another'],
    ['term=1&a=%E9&__proto__=1', 'The key __proto__ is not allowed'],
  ])('%s is a 400', async (query, detail) => {
    expect(await send({ query: needs('term') }, { query })).toMatchObject({ status: 400, detail })
  })
})

it('query(name) decodes only the parameter that is asked for', async () => {
  class One extends HttpController {
    get() {
      return this.request.query('page')
    }
  }
  const app = appOf({ '/': One })
  expect(await (await app.request('/?utm=%E0%A4&%E9&p%61ge=2')).text()).toBe('2')
  expect((await (await app.request('/?page=%E9')).json()).detail).toBe(
    'The query parameter page has an escape that is not UTF-8: %E9',
  )
})

describe.each([
  ['no type', {}],
  ['a JSON type', { headers: { 'Content-Type': 'application/json' } }],
  ['a JSON type and DELETE', { method: 'DELETE', headers: { 'Content-Type': 'application/json' } }],
])('no body, with %s', (_, init) => {
  const reason = z.object({ reason: z.string() })

  it.each([
    ['an optional schema', reason.optional(), undefined],
    ['a schema with a default', reason.default({ reason: 'none' }), { reason: 'none' }],
    ['optional fields', reason.partial(), {}],
    ['a validator of optional fields', validator({ reason: 'string' }), {}],
  ])('passes %s', async (_, body, expected) => {
    expect(await send({ body }, init)).toEqual({ body: expected })
  })

  it.each([reason, z.preprocess((sent) => ({ reason: sent.why }), reason)])(
    'fails a required field by its name',
    async (body) => {
      expect(Object.keys((await send({ body }, init)).errors)).toEqual(['reason'])
    },
  )
})

it('a sent {} still fails an optional schema', async () => {
  const body = z.object({ reason: z.string() }).optional()
  const headers = { 'Content-Type': 'application/json' }
  expect((await send({ body }, { headers, body: '{}' })).status).toBe(422)
})

describe('a client whose calls are labelled JSON', () => {
  const form = new FormData()
  form.set('a', '1')

  it.each([
    [form, /^multipart\/form-data; boundary=/],
    [new URLSearchParams('a=1'), /^application\/x-www-form-urlencoded/],
    [new Blob(['a'], { type: 'image/png' }), /^image\/png$/],
    [new Blob(['{}']), /^application\/json$/],
    [{ a: 1 }, /^application\/json$/],
  ])('sends %o with the right type', async (body, type) => {
    const fetch = async (request) => Response.json(request.headers.get('Content-Type'))
    const headers = { 'Content-Type': 'application/json' }
    const { data } = await createClient('http://localhost', { headers, fetch }).post('/', { body })
    expect(data).toMatch(type)
  })
})
