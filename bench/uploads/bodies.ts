import { once } from 'node:events'
import { type IncomingMessage, request } from 'node:http'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'

export interface Body {
  method: 'POST' | 'PUT'
  path: string
  type: string
  chunks: Buffer[]
  isChunked?: boolean
}

/** A name, the status that it must get, and the body at a share of its full size. */
export type Shape = [name: string, status: number, make: (share: number) => Body]

const mebibyte = 1024 * 1024
const full = 10 * mebibyte - 1000
const multipart = 'multipart/form-data; boundary=----WebKitFormBoundary7MA4YWxkTrZu0gW'
const edge = '------WebKitFormBoundary7MA4YWxkTrZu0gW'

function content(size: number): Buffer[] {
  const block = Buffer.from(crypto.getRandomValues(new Uint8Array(65_536)))
  return Array.from({ length: Math.ceil(size / block.length) }, (_, at) =>
    block.subarray(0, size - at * block.length),
  )
}

function upload(method: Body['method'], size: number): Body {
  const head = `${edge}\r\nContent-Disposition: form-data; name="a"; filename="a.bin"\r\n\r\n`
  const chunks = [Buffer.from(head), ...content(size), Buffer.from(`\r\n${edge}--\r\n`)]
  return { method, path: '/', type: multipart, chunks }
}

function post(type: string, text: string): Body {
  return { method: 'POST', path: '/', type, chunks: [Buffer.from(text)] }
}

const json = (text: string): Body => post('application/json', text)
const form = (piece: string, share: number): Body =>
  post(
    'application/x-www-form-urlencoded',
    `a=${piece.repeat((full * share) / Buffer.byteLength(piece))}`,
  )
const items = (count: number, item: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => item(index)).join()
const record = (id: number): string =>
  `{"id":${id},"name":"Customer ${id}","email":"customer${id}@example.com","city":"Zürich","total":${id}.25,"paid":true,"due":"2030-12-31"}`

/** As many of an item as `values` allows: in 10 MiB of two-byte text, and beside the longest string. */
function heaviest(name: string, weight: number, item: (index: number) => string): Shape[] {
  const filled = (values: number, share: number, end: (room: number) => string): Body => {
    const list = `[${items((values * share) / weight, item)}]`
    return json(`[${list},${end(Math.max(full * share - list.length, 0))}]`)
  }
  return [
    [
      `JSON: the most ${name}`,
      204,
      (share) => filled(999_900, share, (room) => `"€"${' '.repeat(room)}`),
    ],
    [
      '  beside one long string',
      204,
      (share) => filled(49_900, share, (room) => `"€${'a'.repeat(room)}"`),
    ],
  ]
}

// biome-ignore format: a table, with one shape on each line
export const streamed: Shape[] = [
  ['1 GB through parts()', 204, (share) => upload('PUT', 1e9 * share)],
  ['1 GB through stream()', 204, (share) => ({ method: 'PUT', path: '/?raw=1', type: 'video/mp4', chunks: content(1e9 * share) })],
]

// biome-ignore format: a table, with one shape on each line
export const buffered: Shape[] = [
  ['10 MiB upload', 204, (share) => upload('POST', full * share)],
  ['10 MiB upload, chunked', 204, (share) => ({ ...upload('POST', full * share), isChunked: true })],
  ['JSON: 10 MiB of {}, refused', 400, (share) => json(`[${items((full * share) / 3, () => '{}')}]`)],
  ['JSON: one string', 204, (share) => json(`"€${'{},'.repeat((full * share) / 3)}"`)],
  ['  with escapes', 204, (share) => json(`"€${'\\naaaaaaaa'.repeat((full * share) / 10)}"`)],
  ['JSON: records', 204, (share) => json(`[${items(55_000 * share, record)}]`)],
  ...heaviest('numbers', 1, (at) => `${at}.5`),
  ...heaviest('mixed values', 2, (at) => (at ? '0.5' : 'null')),
  ...heaviest('short strings', 4, (at) => `"${at.toString(36)}"`),
  ...heaviest('{}', 5, () => '{}'),
  ...heaviest('distinct keys', 21, (at) => `{"k${at}":0}`),
  ...heaviest('numbered keys', 271, () => '{"999":0}'),
  ['form: escapes', 204, (share) => form('%E2%82%ACaaaaaaaaa', share)],
  ['form: pluses', 204, (share) => form('a+', share)],
  ['form: pluses and raw text', 204, (share) => form('+€aaaaaaa', share)],
]

export async function send(url: string, body: Body): Promise<number> {
  const { method, path, type, chunks, isChunked } = body
  const size = chunks.reduce((sum, { length }) => sum + length, 0)
  const headers = { 'Content-Type': type, ...(!isChunked && { 'Content-Length': size }) }
  const sending = request(url + path, { method, headers, agent: false })
  const [[response]] = await Promise.all([
    once(sending, 'response') as Promise<[IncomingMessage]>,
    pipeline(Readable.from(chunks), sending),
  ])
  await response.toArray()
  return response.statusCode as number
}
