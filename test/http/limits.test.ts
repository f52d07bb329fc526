import { HttpController } from 'dunder'
import { describe, expect, it, vi } from 'vitest'
import { guardMiddleware } from '../../src/core/guard-middleware.ts'
import { appOf } from '../support/app.ts'

const routeWith = (limits) =>
  class extends HttpController {
    static input = { post: { limits } }
    async post() {
      await this.request.all()
    }
    put() {
      return this.post()
    }
  }

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const json = (body) => ({ body, headers: { 'Content-Type': 'application/json' } })
const form = (text) => ({ body: new URLSearchParams(text) })
const multipart = (values) => {
  const body = new FormData()
  for (const value of values) body.append('a', value)
  return { body }
}
const send = (app, { query = '', ...init }) =>
  app.request(`/?${query}`, { method: 'POST', duplex: 'half', ...init })

describe.each([
  ['bodySize', 'JSON', 10_485_760, (size) => json('{}'.padEnd(size))],
  ['depth', 'JSON', 32, (depth) => json(`{"a":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`)],
  ['depth', 'a form', 32, (depth) => form(`a${'[a]'.repeat(depth - 1)}=1`)],
  ['depth', 'a query', 32, (depth) => ({ query: `a${'[]'.repeat(depth - 1)}=1` })],
  ['fields', 'a form', 1000, (count) => form('a[]=1&'.repeat(count))],
  ['fields', 'a query', 1000, (count) => ({ query: 'a=1&'.repeat(count) })],
  ['fields', 'a multipart form', 1000, (count) => multipart(repeat(count, String))],
  ['files', 'a multipart form', 100, (count) => multipart(repeat(count, () => new File([], 'a')))],
])('%s in %s', (limit, _, most, make) => {
  const refusal = (value) => ({
    status: limit === 'bodySize' ? 413 : 400,
    code: 'limit_exceeded',
    limit,
    detail: `The request is past the ${limit} limit of ${value}`,
  })

  it(`is ${most} by default`, async () => {
    const app = appOf({ '/': routeWith() })
    expect((await send(app, make(most))).status).toBe(204)
    expect(await (await send(app, make(most + 1))).json()).toMatchObject(refusal(most))
  })

  it("is the app's to lower, and one method's to lift", async () => {
    const app = appOf({ '/': routeWith({ [limit]: Infinity }) }, { limits: { [limit]: 3 } })
    expect((await send(app, make(most + 1))).status).toBe(204)
    expect(await (await send(app, { ...make(4), method: 'PUT' })).json()).toMatchObject(refusal(3))
  })

  it("is the route's even after app-wide middleware has parsed the request", async () => {
    const app = appOf({ '/': routeWith({ [limit]: 3 }) })
    app.use(guardMiddleware('early', ({ scope }) => scope.request.all().then(() => undefined)))
    expect(await (await send(app, make(4))).json()).toMatchObject(refusal(3))
  })
})

it.each([
  [{}, 'a[1000]=x', true],
  [{}, 'a[1001]=x', false],
  [{ arrayIndex: Infinity }, 'a[1001]=x', true],
  [{ arrayIndex: 0 }, 'a[7]=x', false],
  [{ arrayIndex: 0 }, 'a[1]=y&a[0]=x', true],
])('under %o, %s is a list: %s', async (limits, query, isList) => {
  class Kind extends HttpController {
    get() {
      return { isList: Array.isArray(this.request.query().a) }
    }
  }
  const response = await appOf({ '/': Kind }, { limits }).request(`/?${query}`)
  expect(await response.json()).toEqual({ isList })
})

describe('values in JSON', () => {
  const outcome = async (text, limits) => {
    const response = await send(appOf({ '/': routeWith(limits) }), json(text))
    return response.status === 204 ? 'read' : (await response.json()).limit
  }
  const list = (count, item) => `{"a":[${repeat(count, item)}]}`

  it.each([
    ['{}', 4],
    ['{ "a" : 1 }', 20],
    ['{"a":[1,-2,3]}', 26],
    ['{"a":[1,-2,null,3]}', 31],
    ['{"a":[1,"b,[{\\":",null]}', 31],
    [`{"a":"","b":"${'x'.repeat(22)}"}`, 38],
    [`{"a":"","b":"${'x'.repeat(55)}"}`, 41],
    ['{"a":["\\\\",null]}', 29],
    ['{"a":[{"b":1},{"b":2}]}', 50],
    ['{"a":[{"b":1,"c":1},{"c":1,"b":1}]}', 97],
    ['{"999":0}', 270],
    ['{"9\\u00399":0}', 270],
    ['{"1042":0,"1043":0}', 23.25],
  ])('%s counts as %d', async (text, weight) => {
    expect(await outcome(text, { values: weight })).toBe('read')
    expect(await outcome(text, { values: weight - 0.25 })).toBe('values')
  })

  it('may be 1,000,000 by default', async () => {
    expect(await outcome(list(999_977, () => 0))).toBe('read')
    expect(await outcome(list(999_978, () => 0))).toBe('values')
  })

  it.each([
    ['100,000 records', 'read', () => list(100_000, (id) => `{"id":${id},"name":"Ada"}`)],
    ['one string of brackets', 'read', () => JSON.stringify({ a: '[{",'.repeat(2_000_000) })],
    ['one string of 10 MiB', 'read', () => `{"a":"€${'a'.repeat(10_485_749)}"}`],
    [
      'a long string beside 200,000 numbers',
      'values',
      () => `["${'a'.repeat(10_000_000)}",[${'0,'.repeat(200_000)}0]]`,
    ],
    ['10 MiB of {}', 'values', () => `{"a":[${'{},'.repeat(3_400_000)}{}]}`],
    ['keys that never repeat', 'values', () => list(50_000, (id) => `{"k${id}":0}`)],
    ['nothing but nesting', 'depth', () => '['.repeat(10_000_000)],
  ])('%s: %s', async (_, expected, make) => {
    expect(await outcome(make())).toBe(expected)
  })

  it('lets one string be as long as bodySize allows', async () => {
    expect(await outcome(`{"a":"${'a'.repeat(15_000_000)}"}`, { bodySize: 2e7 })).toBe('read')
  })
})

it('bounds the gaps of all arrays together', async () => {
  const app = appOf({ '/': routeWith() })
  const gaps = repeat(100, (index) => `a${index}[1000]=1`).join('&')
  expect((await send(app, form(gaps))).status).toBe(204)
  expect(await (await send(app, form(`${gaps}&b[1]=1`))).json()).toMatchObject({
    limit: 'arrayIndex',
  })
})

it.each([
  ['a declared length, without reading', { 'Content-Length': '1001' }, 0],
  ['an endless body, at the first chunk past the limit', {}, 11],
  [
    'a chunked body that also declares a length',
    { 'Content-Length': '1', 'Transfer-Encoding': 'chunked' },
    11,
  ],
])('refuses %s', async (_, headers, pulls) => {
  const pull = vi.fn((stream) => stream.enqueue(new Uint8Array(100)))
  const body = new ReadableStream({ pull }, { highWaterMark: 0 })
  expect(
    (await send(appOf({ '/': routeWith({ bodySize: 1000 }) }), { headers, body })).status,
  ).toBe(413)
  expect(pull).toHaveBeenCalledTimes(pulls)
})

it.each([{ bodySize: '1mb' }, { depth: -1 }, { files: undefined }, { size: 1 }])(
  'throws at once for %o',
  (limits) => {
    expect(() => appOf({}, { limits })).toThrow(RangeError)
    expect(() => appOf({}, { limits })).toThrow(`Bad limit ${Object.keys(limits)}`)
  },
)
