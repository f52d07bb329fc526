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
  ['arrayIndex', 'a form', 1000, (index) => form(`a[${index}]=1`)],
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

it('bounds how often a form switches between escapes and raw non-ASCII text', async () => {
  const app = appOf({ '/': routeWith({ fields: 2 }) })
  const headers = { 'Content-Type': 'application/x-www-form-urlencoded' }
  const mixed = (count) => send(app, { headers, body: `a=${'%41é'.repeat(count)}` })
  expect((await mixed(20)).status).toBe(204)
  expect(await (await mixed(21)).json()).toMatchObject({ status: 400, limit: 'fields' })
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
