import type { Sent } from './app.ts'

/** A name, the status that it must get, a size, and the request of any size. */
export type Shape = [name: string, status: number, size: number, make: (size: number) => Sent]

const get = (path: string, headers?: Sent['headers']): Sent => ({ path, headers })
const post = (path: string, type: string, text: string, headers?: Sent['headers']): Sent => ({
  path,
  headers: { 'Content-Type': type, ...headers },
  body: new TextEncoder().encode(text),
})
const json = (text: string, path = '/body'): Sent => post(path, 'application/json', text)
const form = (text: string): Sent => post('/body', 'application/x-www-form-urlencoded', text)
const multipart = (parts: string): Sent =>
  post('/body', 'multipart/form-data; boundary=edge', `${parts}--edge--\r\n`)
const part = (head: string, content = 'a'): string =>
  `--edge\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n`
const upload = 'name="a[]"; filename="a.txt"'
const join = (count: number, item: (index: number) => string, separator = ','): string =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator)
const list = (field: string, count: number, item: string): Sent =>
  json(`{"${field}":[${join(count, () => item)}]}`, '/lists')
const ranges = (count: number, step: number): Sent =>
  get('/file', { Range: `bytes=${join(count, (at) => `${at * step}-${at * step + 1}`)}` })
const now = Math.floor(Date.now() / 1000)
const signed = (header: string): Sent =>
  post('/stripe', 'application/json', '{}', { 'Stripe-Signature': `t=${now},${header}` })
const guarded = (headers: Sent['headers']): Sent => post('/csrf', 'application/json', '{}', headers)

// biome-ignore format: a table, with one shape on each line
export const growing: Shape[] = [
  ['path: segments', 200, 500, (n) => get(`/files${'/ab'.repeat(n)}`)],
  ['path: escapes', 200, 250, (n) => get(`/files/${'%C3%A9'.repeat(n)}`)],
  ['path: doubled slashes', 301, 1500, (n) => get(`/files${'/'.repeat(n)}a`)],
  ['path: unknown, of dashes', 404, 1500, (n) => get(`/a${'-'.repeat(n)}b`)],
  ['path: unknown, of capitals', 404, 750, (n) => get(`/${'aB'.repeat(n)}`)],
  ['pattern: an expression', 200, 750, (n) => get(`/slug/${'a-'.repeat(n)}`)],
  ['pattern: three in a segment, missed', 404, 750, (n) => get(`/parts/${'a-'.repeat(n)}`)],
  ['pattern: a version, missed', 404, 750, (n) => get(`/version/${'1.'.repeat(n)}x`)],
  ['pattern: a path, missed', 404, 300, (n) => get(`/middle${'/edit'.repeat(n)}/x`)],
  ['query: fields', 204, 100, (n) => get(`/query?${join(n, (at) => `f${at}=a+b`, '&')}`)],
  ['query: one name', 204, 100, (n) => get(`/query?${'a=1&'.repeat(n)}`)],
  ['query: ampersands', 204, 1500, (n) => get(`/query?${'&'.repeat(n)}`)],
  ['query: closing brackets', 204, 750, (n) => get(`/query?a[${'b]'.repeat(n)}=1`)],
  ['JSON: records', 204, 2000, (n) => json(`[${join(n, (at) => `{"id":${at},"name":"Ada"}`)}]`)],
  ['JSON: distinct keys', 204, 5000, (n) => json(`{${join(n, (at) => `"k${at}":1`)}}`)],
  ['JSON: deep lists', 204, 500, (n) => json(`[${join(n, () => '['.repeat(31) + ']'.repeat(31))}]`)],
  ['JSON: only nesting', 400, 20_000, (n) => json('['.repeat(n) + ']'.repeat(n))],
  ['form: fields', 204, 100, (n) => form(join(n, (at) => `lines[${at}][name]=a%20b`, '&'))],
  ['form: escapes', 204, 10_000, (n) => form(`a=${'%C3%A9'.repeat(n)}`)],
  ['form: escapes among raw text', 204, 1000, (n) => form(`a=${'%41é'.repeat(n)}`)],
  ['form: deep keys', 204, 100, (n) => form(join(n, (at) => `f${at}${'[a]'.repeat(31)}=1`, '&'))],
  ['form: gaps', 204, 10, (n) => form(join(n, (at) => `f${at}[1000]=1`, '&'))],
  ['multipart: fields', 204, 100, (n) => multipart(part('name="a[]"').repeat(n))],
  ['multipart: a file', 204, 200_000, (n) => multipart(part(upload, 'a'.repeat(n)))],
  ['multipart: near boundaries', 204, 20_000, (n) => multipart(part(upload, '\r\n--edg'.repeat(n)))],
  ['multipart: a boundary like its file', 204, 20_000, (n) => post('/body', `multipart/form-data; boundary=${'a'.repeat(70)}`, `${part(upload, 'a'.repeat(n))}--edge--`.replaceAll('edge', 'a'.repeat(70)))],
  ['multipart: unclosed quotes', 204, 150, (n) => multipart(part(`${'; name="a'.repeat(n)}`))],
  ['multipart: spaces in a header', 400, 1500, (n) => multipart(part(`;${' '.repeat(n)}x`))],
  ['multipart: spaces after name=', 204, 1500, (n) => multipart(part(`name=${' '.repeat(n)}x`))],
  ['multipart: dots in a file name', 204, 750, (n) => multipart(part(`name=a; filename="${'a.'.repeat(n)}/"`))],
  ['Content-Type: pluses', 415, 1500, (n) => post('/body', `application/${'+'.repeat(n)}`, '{}')],
  ['Content-Type: charsets', 415, 150, (n) => post('/body', `a/b${';charset="a'.repeat(n)}`, '{}')],
  ['X-Forwarded-For: hops', 200, 150, (n) => get('/ip', { 'X-Forwarded-For': join(n, () => '10.0.0.2') })],
  ['X-Forwarded-For: colons', 200, 750, (n) => get('/ip', { 'X-Forwarded-For': '1:'.repeat(n) })],
  ['Forwarded: hops', 200, 100, (n) => get('/ip', { Forwarded: join(n, () => 'for=10.0.0.2') })],
  ['Forwarded: quotes', 200, 250, (n) => get('/ip', { Forwarded: 'for="\\;'.repeat(n) })],
  ['Range: touching', 206, 150, (n) => ranges(n, 1)],
  ['Range: apart', 200, 100, (n) => ranges(n, 99)],
  ['Range: spaces', 200, 1500, (n) => get('/file', { Range: `bytes=0${' '.repeat(n)}x` })],
  ['If-None-Match: quotes', 200, 500, (n) => get('/file', { 'If-None-Match': 'W/"'.repeat(n) })],
  ['signature: one, long', 401, 1500, (n) => signed(`v1=${'a'.repeat(n)}`)],
  ['signature: other versions', 401, 300, (n) => signed('v0=a,'.repeat(n))],
  ['signature: padding', 401, 1500, (n) => post('/standard', 'application/json', '{}', { 'Webhook-Id': 'a', 'Webhook-Timestamp': `${now}`, 'Webhook-Signature': `v1,${'='.repeat(n)}a` })],
  ['Authorization: spaces', 401, 1500, (n) => get('/jwt', { Authorization: `Bearer${' '.repeat(n)}a b` })],
  ['Accept: types', 404, 100, (n) => get('/none', { Accept: join(n, () => 'image/png;q=0.5') })],
  ['Accept: spaces', 404, 750, (n) => get('/none', { Accept: `text/html${'; '.repeat(n)}x` })],
  ['Cookie: many', 403, 150, (n) => guarded({ 'X-CSRF-Token': 'a', Cookie: `${join(n, (at) => `c${at}=1`, '; ')}; csrf=a` })],
  ['Cookie: spaces', 403, 1500, (n) => guarded({ 'X-CSRF-Token': 'a', Cookie: `csrf=a${' '.repeat(n)}b` })],
  ['validation: records', 200, 1000, (n) => list('lines', n, '{"sku":"a-b","count":"2"}')],
  ['validation: lists of lists', 200, 1000, (n) => list('grid', n, '[1,2,3]')],
  ['validation: all wrong', 422, 5000, (n) => list('numbers', n, '"x"')],
  ['validation: undeclared fields', 422, 2000, (n) => json(`{${join(n, (at) => `"k${at}":1`)}}`, '/strict')],
  ['validation: dots for an address', 422, 20_000, (n) => json(`{"email":"${'a.'.repeat(n)}"}`, '/lists')],
]

/** Each size is the first that is past the limit. */
// biome-ignore format: a table, with one shape on each line
export const refused: Shape[] = [
  ['body, declared', 413, 10_485_761, (n) => post('/body', 'application/json', '{}'.padEnd(n), { 'Content-Length': `${n}` })],
  ['body, undeclared', 413, 10_485_761, (n) => json('{}'.padEnd(n))],
  ['depth of JSON', 400, 33, (n) => json('['.repeat(n) + ']'.repeat(n))],
  ['depth of a form', 400, 33, (n) => form(`a${'[a]'.repeat(n - 1)}=1`)],
  ['fields of a query', 400, 1001, (n) => get(`/query?${'a=1&'.repeat(n)}`)],
  ['fields of a form', 400, 1001, (n) => form('a=1&'.repeat(n))],
  ['fields of a multipart form', 400, 1001, (n) => multipart(part('name="a"').repeat(n))],
  ['files', 400, 101, (n) => multipart(part(upload).repeat(n))],
  ['values of JSON', 400, 200_000, (n) => json(`[${join(n, () => '{}')}]`)],
  ['headers of a part', 400, 16_340, (n) => multipart(part(`name="${'a'.repeat(n)}"`))],
  ['gaps in arrays', 400, 101, (n) => form(join(n, (at) => `f${at}[1000]=1`, '&'))],
  ['items of lists', 422, 100_001, (n) => list('numbers', n, '1')],
  ['validation errors', 422, 101, (n) => list('numbers', n, '"x"')],
  ['ranges (the whole file is sent)', 200, 17, (n) => ranges(n, 1000)],
  ['signatures', 401, 9, (n) => signed(join(n, () => `v1=${'a'.repeat(64)}`))],
  ['bearer token', 401, 16_385, (n) => get('/jwt', { Authorization: `Bearer ${'a'.repeat(n)}` })],
  ['CSRF token', 403, 513, (n) => guarded({ 'X-CSRF-Token': 'a'.repeat(n), Cookie: `csrf=${'a'.repeat(22)}` })],
]
