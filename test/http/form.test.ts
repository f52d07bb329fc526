import { HttpController } from 'dunder'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

class Echo extends HttpController {
  async post() {
    return { fields: await this.request.all() }
  }
}

const app = appOf({ '/': Echo })
const headers = { 'Content-Type': 'application/x-www-form-urlencoded' }
const asBody = async (body) => (await app.request('/', { method: 'POST', headers, body })).json()
const asQuery = async (query) => (await app.request(`/?${query}`, { method: 'POST' })).json()

it.each([
  ['a=1&a=2&a=3', { a: ['1', '2', '3'] }],
  ['a=&a=', { a: ['', ''] }],
  ['tags[]=x', { tags: ['x'] }],
  ['tags=x&tags%5B%5D=y&tags=z', { tags: ['x', 'y', 'z'] }],
  ['a[b][c]=1&a[d]=2&a[0]=3', { a: { b: { c: '1' }, d: '2', 0: '3' } }],
  ['lines[1][n]=b&lines[0][n]=a&lines[0][m]=c', { lines: [{ n: 'a', m: 'c' }, { n: 'b' }] }],
  ['a[2]=x', { a: [null, null, 'x'] }],
  ['qty[1042]=2', { qty: { 1042: '2' } }],
  ['qty[3]=1&qty[1042]=2', { qty: { 3: '1', 1042: '2' } }],
  ['qty[1042]=2&qty[3]=1', { qty: { 3: '1', 1042: '2' } }],
  ['q[9007199254740993][n]=1', { q: { '9007199254740993': { n: '1' } } }],
  ['a[0]=x&a[1]=y', { a: ['x', 'y'] }],
  ['a[0]=x&a[note]=y', { a: { 0: 'x', note: 'y' } }],
  ['a[note]=y&a[0]=x', { a: { 0: 'x', note: 'y' } }],
  ['a[]=1&a[length]=9', { a: { 0: '1', length: '9' } }],
  ['a[length]=9&a[]=1', { a: { 0: '1', length: '9' } }],
  ['=1&=2', { '': ['1', '2'] }],
  ['a[01]=x', { a: { '01': 'x' } }],
  ['a[b=1&[c]=2&d[e]f=3&g.h=4', { 'a[b': '1', '[c]': '2', 'd[e]f': '3', 'g.h': '4' }],
  ['&&flag&a==b&', { flag: '', a: '=b' }],
  ['a+b=c+%2B%2541', { 'a b': 'c +%41' }],
  ['a=100%&b=%zz%4&c=%u0041', { a: '100%', b: '%zz%4', c: '%u0041' }],
  ['a=%EF%BB%BFx', { a: '\ufeffx' }],
  [
    'toString=1&constructor[prototype][x]=2',
    { toString: '1', constructor: { prototype: { x: '2' } } },
  ],
])('reads %s', async (text, fields) => {
  for (const send of [asBody, asQuery])
    expect(JSON.stringify(await send(text))).toBe(JSON.stringify({ fields }))
})

it.each([
  ['__proto__[x]=1', 'The key __proto__ is not allowed'],
  ['a[%5F_proto__]=1', 'The key __proto__ is not allowed'],
  ['a=1&a[b]=2', 'The field a[b] clashes with another'],
  ['a[b]=1&a=2', 'The field a clashes with another'],
  ['a=1&a[]=2&a[b]=3', 'The field a[b] clashes with another'],
])('refuses %s', async (text, detail) => {
  for (const send of [asBody, asQuery])
    expect(await send(text)).toMatchObject({ status: 400, code: 'malformed_input', detail })
})

it.each(['%E9', '%FF%FEx%00'])('refuses the escapes %s, and says what to do', async (value) => {
  expect(await asBody(`a=${value}`)).toMatchObject({
    status: 400,
    detail: 'The text is not valid utf-8; declare its charset',
  })
  expect(await asQuery(`a=${value}`)).toMatchObject({
    status: 400,
    code: 'malformed_input',
    detail: `The query parameter a has an escape that is not UTF-8: ${value}`,
  })
})

it('reads raw text between escapes, however often they alternate', async () => {
  expect(await asBody(`a=${'%41é+'.repeat(20_000)}`)).toEqual({
    fields: { a: 'Aé '.repeat(20_000) },
  })
})

it('reads back whatever URLSearchParams writes', async () => {
  const text = fc.string({ unit: 'binary' })
  const key = text.filter((name) => !name.includes('[') && name !== '__proto__')
  await fc.assert(
    fc.asyncProperty(fc.dictionary(key, text, { noNullPrototype: true }), async (fields) => {
      expect(await asBody(`${new URLSearchParams(fields)}`)).toEqual({ fields })
    }),
    { seed: 1, numRuns: 200 },
  )
})

it('gives fields or a 400 for any keys, and changes no prototype', async () => {
  const name = fc.constantFrom(
    'a',
    'b',
    '',
    '0',
    '1',
    '999',
    '1e3',
    '-1',
    '9'.repeat(30),
    'length',
    'push',
    '__proto__',
    'constructor',
    'prototype',
    '[',
    ']',
    '%',
  )
  const key = fc
    .tuple(name, fc.array(name, { maxLength: 4 }))
    .map(([first, rest]) => first + rest.map((part) => `[${part}]`).join(''))
  const shared = () =>
    [Object, Object.prototype, Array.prototype, Array.prototype.push].map(Reflect.ownKeys)
  const before = shared()
  await fc.assert(
    fc.asyncProperty(fc.array(key, { maxLength: 6 }), async (keys) => {
      expect([undefined, 400]).toContain(
        (await asBody(keys.map((text) => `${text}=x`).join('&'))).status,
      )
    }),
    { seed: 1, numRuns: 1000 },
  )
  expect(shared()).toEqual(before)
})

// At this size, a parser that is not linear would run for hours.
it.each(['[', ']', '[]', '&', '=', '%', '%41', '+', '9'])(
  'gets through a key of two million %j',
  async (piece) => {
    const { status } = await asBody(`a[]=1&a[${piece.repeat(2_000_000 / piece.length)}]=1`)
    expect([undefined, 400]).toContain(status)
  },
)
