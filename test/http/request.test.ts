import { HttpController } from 'dunder'
import { Hono } from 'hono'
import { describe, expect, it, vi } from 'vitest'
import { appOf, from } from '../support/app.ts'

/** The `request` that a handler gets for a call. */
async function requestOf(url, init, host) {
  const handler = vi.fn()
  class Any extends HttpController {}
  for (const verb of ['get', 'post', 'put', 'patch', 'delete']) Any.prototype[verb] = handler
  const app = appOf({ '/': Any, '/__...rest': Any })
  await new Hono().route('/v1', app).route('/', app).request(url, init, host)
  return handler.mock.lastCall[0].request
}

const json = (body, method = 'POST') => ({
  method,
  body,
  headers: { 'Content-Type': 'application/json' },
})

it('tells its method, URL, segments and headers', async () => {
  const headers = { 'User-Agent': 'probe/1', Referer: 'https://from.example/' }
  const request = await requestOf('https://shop.example/v1/caf%C3%A9/a%2Fb?x=1', {
    method: 'PUT',
    headers,
  })
  expect([request.method, request.is('post', 'put'), request.is('GET')]).toEqual([
    'PUT',
    true,
    false,
  ])
  expect(request.url.href).toBe('https://shop.example/v1/caf%C3%A9/a%2Fb?x=1')
  expect([request.base, request.path, request.segments]).toEqual([
    '/v1',
    '/caf%C3%A9/a%2Fb',
    ['café', 'a/b'],
  ])
  expect([request.userAgent, request.referer]).toEqual(['probe/1', 'https://from.example/'])
  expect(request.header('X-Absent')).toBeUndefined()
})

it('has no segments at the root', async () => {
  const request = await requestOf('/')
  expect([request.path, request.segments, request.query()]).toEqual(['/', [], {}])
})

it('gives the first query parameter of a name', async () => {
  const request = await requestOf('/?a=1&a=2&b[]=3&empty&next=/x?y=z#a=4')
  const names = ['a', 'b[]', 'b', 'empty', 'next', 'toString']
  expect(names.map((name) => request.query(name))).toEqual([
    '1',
    '3',
    undefined,
    '',
    '/x?y=z',
    undefined,
  ])
})

describe('all()', () => {
  it.each(['POST', 'PUT', 'PATCH', 'DELETE'])(
    'joins the query and the body of a %s, and the body wins',
    async (method) => {
      const request = await requestOf('/?a=query&b=query', json('{"b":"body"}', method))
      expect(await request.all()).toEqual({ a: 'query', b: 'body' })
    },
  )

  it('is the query when a JSON type comes with no body', async () => {
    expect(await (await requestOf('/?a=1', json(undefined, 'GET'))).all()).toEqual({ a: '1' })
  })

  it.each(['[1]', 'null', '"text"'])('refuses the body %s', async (body) => {
    await expect((await requestOf('/', json(body))).all()).rejects.toMatchObject({
      status: 400,
      message: 'The body must be an object',
    })
  })
})

describe('the body', () => {
  it('is given in every form, at once and again, and its bytes keep their mark', async () => {
    const request = await requestOf('/', json('\ufeff[1]'))
    const read = () =>
      Promise.all([request.body(), request.json(), request.text(), request.bytes()])
    const expected = [[1], [1], '[1]', Uint8Array.of(0xef, 0xbb, 0xbf, 0x5b, 0x31, 0x5d)]
    expect(await read()).toEqual(expected)
    expect(await read()).toEqual(expected)
  })

  it('is JSON to json() whatever its type', async () => {
    expect(await (await requestOf('/', { method: 'POST', body: '{"a":1}' })).json()).toEqual({
      a: 1,
    })
  })

  it('is put together from chunks of any size', async () => {
    const body = ReadableStream.from(
      ['a', '', 'bc', 'defghijkl', 'm'].map((text) => Buffer.from(text)),
    )
    const bytes = await (await requestOf('/', { method: 'POST', body, duplex: 'half' })).bytes()
    expect(Buffer.from(bytes.buffer).toString()).toBe('abcdefghijklm')
  })

  it('is a 400 when it breaks off', async () => {
    const body = new ReadableStream({ pull: (stream) => stream.error(new Error('reset')) })
    const request = await requestOf('/', { method: 'POST', body, duplex: 'half' })
    await expect(request.bytes()).rejects.toMatchObject({
      status: 400,
      message: 'The body ended early',
    })
  })

  it('says so when it was taken from the raw request', async () => {
    const request = await requestOf('/', json('{}'))
    await request.raw.text()
    await expect(request.body()).rejects.toThrow('The body was read via request.raw')
  })
})

it.each([
  [from('203.0.113.9'), '203.0.113.9'],
  [from('::ffff:203.0.113.9'), '203.0.113.9'],
  [{ requestIP: () => ({ address: '2001:db8::1' }) }, '2001:db8::1'],
  [{ requestIP: () => null }, undefined],
  [undefined, undefined],
])('takes its address from the connection %j, never from a header', async (host, ip) => {
  const headers = { 'X-Forwarded-For': '8.8.8.8', 'CF-Connecting-IP': '8.8.8.8' }
  expect((await requestOf('/', { headers }, host)).ip).toBe(ip)
})
