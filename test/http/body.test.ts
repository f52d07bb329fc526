import { HttpController } from 'dunder'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

class Echo extends HttpController {
  async post() {
    return { body: await this.request.body() }
  }
  async put() {
    const files = await this.request.files(this.request.query('field'))
    return Promise.all(
      files.map(async (file) => [
        file.name,
        file.extension,
        file.clientType,
        [...(await file.bytes())],
      ]),
    )
  }
}

const app = appOf({ '/': Echo })
const post = async (type, body, headers) =>
  (
    await app.request('/', {
      method: 'POST',
      body: Buffer.from(body),
      headers: { ...(type && { 'Content-Type': type }), ...headers },
    })
  ).json()
const upload = async (entries, query = '') => {
  const body = new FormData()
  for (const entry of entries) body.append(...entry)
  return (await app.request(`/${query}`, { method: 'PUT', body })).json()
}

const json = 'application/json'
const form = 'application/x-www-form-urlencoded'
const multipart = 'multipart/form-data; boundary=b'
const field = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n'

it.each([
  [json, '{"a":[1,null]}', { a: [1, null] }],
  [json, 'false', false],
  ['APPLICATION/merge-patch+JSON ;\tcharset=UTF8', '{"a":"é"}', { a: 'é' }],
  [`${json}; charset=iso-8859-1`, '\ufeff"é"', 'é'],
  [json, '"\ufffd\uff01\ufffd"', '\ufffd\uff01\ufffd'],
  [form, '\ufeffa=é', { a: 'é' }],
  [`${form}; charset=windows-1252`, '\ufeffa=é%C3%A9', { a: 'éé' }],
  [`${form}; charset=utf-16le`, Buffer.from('a=☫+%C3%A9', 'utf16le'), { a: '☫ é' }],
  [form, 'a=%EF%BB%BFé+%41%4&b=%&%', { a: '\ufeffé A%4', b: '%', '%': '' }],
  [multipart, `${field}${field}--b--`, { a: ['1', '1'] }],
  [multipart, `preamble\r\n${field}--b--\r\nepilogue\r\n${field}`, { a: '1' }],
  [multipart, '--b \r\ncontent-disposition:form-data;NAME=a\r\n\r\n\r\n\r\n--b--', { a: '\r\n' }],
  [multipart, '--b--\r\n', {}],
  [
    'multipart/form-data; charset=utf-8; boundary="a (b);c"',
    `${field}--b--`.replaceAll('--b', '--a (b);c'),
    { a: '1' },
  ],
  [undefined, '', {}],
  [json, '', {}],
  [multipart, '', {}],
])('reads %s: %j', async (type, text, body) => {
  expect(await post(type, text)).toEqual({ body })
})

it.each([
  [json, '{"a":', 400, 'The body is not JSON: SyntaxError'],
  [json, ' ', 400, 'The body is not JSON'],
  [json, [0x22, 0xe9, 0x22], 400, 'The text is not valid utf-8; declare its charset'],
  [json, [0x22, 0xef, 0xbf, 0xbd, 0xef, 0xbf, 0x22], 400, 'The text is not valid utf-8'],
  [`${form}; charset=klingon`, 'a=1', 415, 'Unknown charset klingon'],
  [json, '{"a":[{"\\u005f_proto__":1}]}', 400, 'The key __proto__ is not allowed'],
  [multipart, field, 400, 'The form has no last boundary'],
  [multipart, `${field}--b--`.replaceAll('\r', ''), 400, "The form's lines must end in CRLF"],
  [multipart, `${field.replaceAll('\r', '')}${field}--b--`, 400, 'must end in CRLF'],
  [
    multipart,
    '--b\r\nContent-Disposition: form-data; filename="a"\r\n\r\n1\r\n--b--',
    400,
    'A form part has no name',
  ],
  [`${json}; charset=utf-7`, '{}', 415, 'Unknown charset utf-7'],
  ['text/plain', '{}', 415, 'Send JSON or a form, not "text/plain"'],
  ['application/jsonp', '{}', 415, 'not "application/jsonp"'],
  [undefined, '{}', 415, 'Send JSON or a form'],
])('refuses %s: %j', async (type, text, status, detail) => {
  const code = status === 400 ? 'malformed_input' : 'unsupported_media_type'
  expect(await post(type, text)).toMatchObject({
    status,
    code,
    detail: expect.stringContaining(detail),
  })
})

it('refuses a compressed body', async () => {
  expect(await post(json, '{}', { 'Content-Encoding': 'gzip' })).toMatchObject({
    status: 415,
    detail: 'Unknown encoding gzip',
  })
  expect(await post(json, '{}', { 'Content-Encoding': 'Identity' })).toEqual({ body: {} })
})

describe('uploads', () => {
  const file = (name, type = 'text/plain') => new File(['A'], name, { type })

  it.each([
    ['Report.Final.PDF', 'Report.Final.PDF', 'pdf'],
    ['.htaccess', '.htaccess', ''],
    ['dir.d/README', 'README', ''],
    ['a/.\u0000.', 'unnamed', ''],
    ['cat\u202egpj.exe', 'catgpj.exe', 'exe'],
  ])('sent as %j are named %j', async (sent, name, extension) => {
    expect(await upload([['f', file(sent)]])).toEqual([[name, extension, 'text/plain', [65]]])
  })

  it('are found by their field', async () => {
    const entries = [
      ['photos[]', file('a')],
      ['photoshop', file('b')],
      ['photos', file('c')],
      ['photos[]', 'text'],
    ]
    expect((await upload(entries, '?field=photos')).map(([name]) => name)).toEqual(['a', 'c'])
    expect(await upload(entries)).toHaveLength(3)
  })

  it('arrive byte for byte, whatever is around them', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.string({ unit: 'grapheme' }),
        fc.array(fc.uint8Array({ maxLength: 300, size: 'max' })),
        async (note, contents) => {
          const files = await upload([
            ['note', note],
            ...contents.map((bytes) => ['f', new File([bytes], 'é')]),
          ])
          expect(files.map((found) => found[3])).toEqual(contents.map((bytes) => [...bytes]))
        },
      ),
      { seed: 1 },
    )
  })
})

it('gives a result or a 4xx for any type and any bytes', async () => {
  const joined = (...pieces) =>
    fc
      .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ maxLength: 2 })), { size: 'medium' })
      .map((list) => list.join(''))
  const types = fc.tuple(
    fc.constantFrom(json, multipart, 'application/x-www-form-urlencoded', ''),
    fc.constantFrom(
      '',
      '',
      '; charset=utf-16',
      '; charset=gbk',
      '; charset="',
      '; charset=',
      '; charset=iso-2022-kr',
    ),
  )
  const bodies = fc.oneof(
    fc.uint8Array(),
    fc.json(),
    joined(
      field,
      '--b--',
      '--b',
      '\r\n',
      '; name="',
      '; filename="',
      '; charset=',
      '"',
      '%',
      '%ff',
      'é',
    ),
  )
  await fc.assert(
    fc.asyncProperty(types, bodies, async (type, body) => {
      expect([undefined, 400, 415]).toContain((await post(type.join(''), body)).status)
    }),
    { seed: 1, numRuns: 1000 },
  )
})

// At this size, a parser that is not linear would run for hours.
it.each([';', '; name="', ' ', '\n', '.', '\\', '" ', '\r\n--'])(
  'gets through part headers of two million %j',
  async (piece) => {
    const filler = piece.repeat(2_000_000 / piece.length)
    for (const head of [`;${filler}; name=a`, `; name=a; filename="x${filler}x"`]) {
      const { status } = await post(
        multipart,
        `--b\r\nContent-Disposition: form-data${head}\r\n\r\n\r\n--b--`,
      )
      expect([undefined, 400]).toContain(status)
    }
  },
)
