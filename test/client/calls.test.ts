import { join } from 'node:path'
import { createClient } from 'dunder/client'
import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { loadDefault } from '../../src/cli/load-module.ts'
import { buildFixture } from '../support/server.ts'

const invoices = '/companies/__/invoices'
let app
let api

beforeAll(async () => {
  app = await loadDefault(join(buildFixture('client'), 'app/main.ts'))
  api = createClient('http://app.test', { fetch: app.fetch })
})

const answering = (body, init) =>
  createClient('http://app.test', { fetch: () => new Response(body, init) })

const typed = (type, status = 200) => ({ status, headers: { 'Content-Type': type } })

/** The request that a call sends. */
async function sent(method, call, options = {}) {
  let request
  const fetch = (given) => {
    request = given
    return new Response(null, { status: 204 })
  }
  await createClient('http://app.test', { ...options, fetch })[method]('/', call)
  return request
}

describe('a success', () => {
  it('has the status, the parsed JSON and the response', async () => {
    const result = await api.post(invoices, { args: ['acme'], body: { customer: 'Ada', total: 5 } })
    expect(result).toEqual({
      ok: true,
      status: 201,
      data: { id: 7, customer: 'Ada', total: 5 },
      response: expect.any(Response),
    })
  })

  it.each([
    ['text/plain', '', ''],
    ['text/html; charset=utf-8', '<p>', '<p>'],
    ['image/svg+xml', '<svg/>', '<svg/>'],
    ['Application/JSON; charset=utf-8', 'null', null],
    ['application/vnd.api+json', '[1]', [1]],
    ['application/json', '', undefined],
  ])('reads %s', async (type, body, data) => {
    expect(await answering(body, typed(type)).get('/')).toMatchObject({ ok: true, data })
  })

  it('gives other bodies as a blob', async () => {
    const { data } = await api.post('/echo', { body: new Uint8Array([0, 255]) })
    expect([...(await data.bytes())]).toEqual([0, 255])
  })

  it('has no data for an empty stream, which is what a browser gives for a 204', async () => {
    const empty = new ReadableStream({ start: (controller) => controller.close() })
    expect(await answering(empty).get('/')).toMatchObject({ ok: true, data: undefined })
  })

  it('is left unread when a stream is asked for', async () => {
    const { data } = await api.get('/api', { stream: true })
    expect(await new Response(data).text()).toBe('api')
  })

  it('does not wait for the end of an event stream', async () => {
    const endless = new ReadableStream()
    expect((await answering(endless, typed('text/event-stream')).get('/')).data).toBe(endless)
  })
})

describe('a failure', () => {
  it("has the server's problem, with its further members", async () => {
    const { ok, problem } = await api.get(invoices, { args: ['nobody'], stream: true })
    expect(ok).toBe(false)
    expect(problem).toEqual({
      type: 'about:blank',
      title: 'Not Found',
      status: 404,
      code: 'no_company',
      detail: 'No such company',
      near: 'acme',
      errors: {},
    })
  })

  it("has a 422's messages by field", async () => {
    const { problem } = await api.post('/api/users', { body: { email: 'x' } })
    expect(problem.code).toBe('validation_failed')
    expect(problem.errors).toEqual({ email: ['Invalid email address'] })
  })

  it("keeps an error of the app's own shape in body", async () => {
    const result = await api.post(invoices, { args: ['acme'], body: { customer: 'A', total: 0 } })
    expect(result).toMatchObject({
      ok: false,
      status: 409,
      problem: { status: 409, code: 'response_unexpected' },
      body: { reason: 'Nothing to bill' },
    })
  })

  it.each([
    ['text/html', 502, '<h1>Bad Gateway</h1>'],
    ['application/problem+json', 500, '{"code":'],
    ['application/json', 200, '{"cut'],
    ['text/plain', 302, 'Found'],
  ])('is made of %s with status %i and the body %s', async (type, status, body) => {
    expect(await answering(body, typed(type, status)).get('/')).toMatchObject({
      ok: false,
      body,
      problem: { status, code: 'response_unexpected', errors: {} },
    })
  })

  it('is not made of a request that got no answer', async () => {
    const fetch = () => Promise.reject(new TypeError('offline'))
    await expect(createClient('http://app.test', { fetch }).get('/')).rejects.toThrow('offline')
  })
})

describe('a query', () => {
  const read = async (query) => (await api.get('/echo', { query })).data.query

  it('is written as the server nests it', async () => {
    const query = { a: { b: 'c' }, tags: ['x'], lines: [{ n: '1', m: '2' }, { n: '3' }] }
    expect(decodeURIComponent(api.url('/echo', { query }))).toBe(
      'http://app.test/echo?a[b]=c&tags[]=x&lines[0][n]=1&lines[0][m]=2&lines[1][n]=3',
    )
    expect(await read(query)).toEqual(query)
  })

  it('has dates in ISO form and booleans as 1 and 0, and leaves out what is empty', async () => {
    const query = { at: new Date(0), yes: true, no: false, a: null, b: undefined, c: [], d: '' }
    expect(await read(query)).toEqual({ at: '1970-01-01T00:00:00.000Z', yes: '1', no: '0', d: '' })
  })

  it('leaves no gap in a list of plain values', async () => {
    const list = ['a', null, new Date(0)]
    expect(await read({ list })).toEqual({ list: ['a', '1970-01-01T00:00:00.000Z'] })
  })

  it('refuses a date that is not one', () => {
    expect(() => api.url('/echo', { query: { at: new Date(Number.NaN) } })).toThrow(RangeError)
  })

  it('arrives as it was given, for any nesting of text', async () => {
    const key = fc.stringMatching(/^[a-z][a-z &=%+.]{0,4}$/)
    const some = { minLength: 1, maxLength: 3 }
    const objectOf = (value) => fc.dictionary(key, value, { minKeys: 1, maxKeys: 3 })
    const nest = (value) => fc.oneof(value, fc.array(value, some), objectOf(value))
    const query = objectOf(nest(nest(nest(fc.string({ unit: 'grapheme', maxLength: 4 })))))
    await fc.assert(
      fc.asyncProperty(query, async (given) => {
        expect(await read(given)).toEqual(given)
      }),
      { seed: 1, numRuns: 200 },
    )
  })
})

describe('a body', () => {
  it.each([[{ a: [1, null] }], ['text'], [0], [null]])('goes as JSON: %j', async (body) => {
    expect((await api.put('/echo', { body })).data).toEqual({ body })
  })

  it('goes as multipart when it holds a file, whatever type the client sets', async () => {
    const headers = { 'Content-Type': 'application/json' }
    const request = await sent(
      'post',
      { body: { a: [new File(['x'], 'x.txt')], b: 1 } },
      { headers },
    )
    const form = await request.formData()
    expect([form.get('a[]').name, form.get('b')]).toEqual(['x.txt', '1'])
  })

  it("keeps a JSON type of the caller's", async () => {
    const headers = { 'Content-Type': 'application/merge-patch+json' }
    const request = await sent('patch', { body: {}, headers })
    expect(request.headers.get('Content-Type')).toBe('application/merge-patch+json')
  })

  it('is sent as it is when it is a form, bytes or a stream', async () => {
    const form = new URLSearchParams('a[b]=c')
    expect((await api.put('/echo', { body: form })).data).toEqual({ body: { a: { b: 'c' } } })
    for (const body of [new Blob(['raw']), new Blob(['raw']).stream()]) {
      expect(await (await api.post('/echo', { body })).data.text()).toBe('raw')
    }
  })
})

describe('options', () => {
  it('asks a function for the headers of each call', async () => {
    let count = 0
    const headers = async () => ({ Authorization: `Bearer ${++count}` })
    const own = createClient('http://app.test', { fetch: app.fetch, headers })
    expect((await own.get('/echo')).data.token).toBe('Bearer 1')
    expect((await own.get('/echo')).data.token).toBe('Bearer 2')
  })

  it("puts a call's headers over the client's, in any letter case", async () => {
    const call = { headers: { 'x-a': '2', 'X-B': undefined } }
    const { headers } = await sent('get', call, { headers: { 'X-A': '1', 'X-B': '1' } })
    expect(Object.fromEntries(headers)).toEqual({ 'x-a': '2', 'x-b': '1' })
  })

  it("passes on fetch's options, the call's over the client's", async () => {
    const call = { redirect: 'manual', signal: AbortSignal.abort() }
    const request = await sent('options', call, { credentials: 'include', redirect: 'follow' })
    expect(request).toMatchObject({ method: 'OPTIONS', credentials: 'include', redirect: 'manual' })
    expect(request.signal.aborted).toBe(true)
  })
})

it('reaches method calls, references and JSON rules', async () => {
  const results = await Promise.all([
    api.get('/api/users/{id:int}/posts/:slug?', { params: { id: 1 } }),
    api.get('/api/orders/(:int)/([a-z]+)', { args: [4, 'lid'] }),
    api.get('/api/system/\\__health'),
    api.put('/api/notes', { body: { text: 'a' } }),
    api.get('/rules/notes/{id}/{rest:path}', { params: { id: 1, rest: 'a/b' } }),
  ])
  expect(results.map(({ data }) => data)).toEqual([
    { id: 1 },
    { order: 4, part: 'lid' },
    { up: true },
    { saved: 'a' },
    { params: { id: '1', rest: 'a/b' } },
  ])
})
