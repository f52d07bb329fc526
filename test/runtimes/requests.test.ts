import { createHash, randomBytes } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { request as httpRequest } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, it, vi } from 'vitest'
import { onEachRuntime } from '../support/server.ts'

const json = 'application/json'
const form = 'application/x-www-form-urlencoded'
const multipart = 'multipart/form-data; boundary=Xy'
const latin1 = (text) => Buffer.from(text, 'latin1')
const utf16 = (text) => Buffer.from(text, 'utf16le')
const part = (disposition, content, type) =>
  `--Xy\r\nContent-Disposition: form-data; ${disposition}\r\n${type ? `Content-Type: ${type}\r\n` : ''}\r\n${content}\r\n`
const parts = (...list) => `${list.join('')}--Xy--\r\n`

const tests = (server) => {
  const open = (path, headers) =>
    httpRequest(server.url + path, { method: 'POST', headers, agent: false })

  /** Posts on a connection of its own. A list of chunks is sent with no length declared. */
  const post = (path, type, body, headers) =>
    new Promise((resolve, reject) => {
      const request = open(path, { 'Content-Type': type, ...headers })
      request.on('error', reject).on('response', async (response) => {
        const text = Buffer.concat(await response.toArray()).toString()
        resolve({ status: response.statusCode, ...(text[0] === '{' ? JSON.parse(text) : { text }) })
      })
      if (!Array.isArray(body)) return request.end(body)
      for (const chunk of body) request.write(chunk)
      request.end()
    })
  const get = async (path) => (await server.fetch(path)).json()
  const eventually = (path, expected) =>
    vi.waitFor(async () => expect(await get(path)).toMatchObject(expected), 20_000)

  describe('text', () => {
    it.each([
      ['a UTF-8 mark', json, '\ufeff{"a":"é€"}'],
      ['a UTF-16LE mark', json, utf16('\ufeff{"a":"é€"}')],
      ['a UTF-16BE mark', json, utf16('\ufeff{"a":"é€"}').swap16()],
      ['declared UTF-16BE', `${json}; charset=UTF-16BE`, utf16('{"a":"é€"}').swap16()],
      [
        'Windows-1252',
        'Application/Vnd.Api+JSON;Charset="Windows-1252"',
        latin1('{"a":"\xe9\x80"}'),
      ],
      ['ISO-8859-15', `${json}; charset=iso-8859-15`, latin1('{"a":"\xe9\xa4"}')],
      ['UTF-8 escapes', form, 'a=%C3%A9%E2%82%AC'],
      ['Windows-1252 escapes', `${form}; charset=windows-1252`, latin1('a=\xe9%80')],
      ['a UTF-16 form', `${form}; charset=utf-16`, utf16('\ufeffa=é%E2%82%AC')],
      ['a multipart field', 'Multipart/Form-Data; Boundary="Xy"', parts(part('name="a"', 'é€'))],
      [
        'a Windows-1252 part',
        multipart,
        latin1(parts(part('name="a"', '\xe9\x80', 'text/plain; charset=windows-1252'))),
      ],
      [
        'a Windows-1252 multipart form',
        `${multipart}; charset=windows-1252`,
        latin1(parts(part('name="a"', '\xe9\x80'))),
      ],
    ])('is read with %s', async (_, type, body) => {
      expect(await post('/echo', type, body)).toEqual({ status: 200, body: { a: 'é€' } })
    })

    it('is read when an escape is half of a Shift_JIS character', async () => {
      expect((await post('/echo', `${form}; charset=shift_jis`, 'a=%83A%83C')).body).toEqual({
        a: 'アイ',
      })
    })

    it('is read when it is megabytes of escapes', async () => {
      const { body } = await post('/echo', form, `a=${'%C3%A9'.repeat(1_500_000)}`)
      expect(body.a === 'é'.repeat(1_500_000)).toBe(true)
    })

    it('is read from the query', async () => {
      expect(await get('/echo?a[b][]=%C3%A9+x&c=100%&c=%2B')).toEqual({
        a: { b: ['é x'] },
        c: ['100%', '+'],
      })
    })

    it.each([
      ['undeclared Windows-1252', json, latin1('{"a":"\xe9"}'), 400],
      ['half a UTF-16 character', json, Buffer.concat([utf16('\ufeff{}'), latin1(' ')]), 400],
      ['an unknown charset', `${json}; charset=klingon`, '{}', 415],
      ['nesting 100,000 deep', json, '['.repeat(100_000) + ']'.repeat(100_000), 400],
      ['no boundary', 'multipart/form-data', parts(part('name="a"', 'b')), 400],
      ['another boundary', `${multipart}z`, parts(part('name="a"', 'b')), 400],
      ['no last boundary', multipart, part('name="a"', 'b') + part('name="c"', 'd'), 400],
      ['a part with no name', multipart, parts(part('x="a"', 'b')), 400],
      ['a part that is not UTF-8', multipart, latin1(parts(part('name="a"', '\xe9'))), 400],
    ])('is refused with %s', async (_, type, body, status) => {
      expect(await post('/echo', type, body)).toMatchObject({ status, code: expect.any(String) })
    })
  })

  describe('an upload', () => {
    const upload = (...list) => post('/upload', multipart, latin1(parts(...list)))

    it('keeps its bytes and the type that the client claimed', async () => {
      const { files } = await upload(
        part('name="f"; filename="Cat.PNG"', '\xff\0\r\n--X', 'text/x-claimed'),
      )
      expect(files).toEqual([
        {
          name: 'Cat.PNG',
          size: 7,
          extension: 'png',
          clientType: 'text/x-claimed',
          bytes: [255, 0, 13, 10, 45, 45, 88],
        },
      ])
    })

    it.each([
      ['filename="../../etc/passwd"', 'passwd'],
      ['filename="C:\\Users\\ada\\cv.pdf"', 'cv.pdf'],
      ['filename=".."', 'unnamed'],
      ['filename=""', 'unnamed'],
      ['filename="r\xc3\xa9sum\xc3\xa9; 1.pdf"', 'résumé; 1.pdf'],
      ['filename="100% of %41.txt"', '100% of %41.txt'],
      ['filename="the %22final%22 plan.pdf"', 'the "final" plan.pdf'],
      ['filename="the \\"final\\" plan.pdf"', 'the "final" plan.pdf'],
      ['filename="=?utf-8?B?csOpc3Vtw6kucGRm?="', 'résumé.pdf'],
      ["filename*=UTF-8''r%C3%A9sum%C3%A9.pdf", 'résumé.pdf'],
      ['filename=plain.txt', 'plain.txt'],
      ["filename=x.txt; filename*=utf-8''%C3%A9.txt", 'x.txt'],
    ])('sent with %s is named %s', async (parameter, name) => {
      expect(await upload(part(`name="f"; ${parameter}`, 'x', 'text/plain'))).toMatchObject({
        files: [{ name }],
      })
    })

    it('is absent when the input was left empty, and present when the file is', async () => {
      const result = await upload(
        part('name="none"; filename=""', '', 'application/octet-stream'),
        part('name="empty"; filename="empty.txt"', '', 'text/plain'),
        part('name="note"', ''),
      )
      expect(result).toMatchObject({
        keys: ['empty', 'note'],
        files: [{ name: 'empty.txt', size: 0 }],
      })
    })
  })

  describe('a streamed upload', () => {
    // Over two of R2's pieces.
    const large = randomBytes(11_000_000)
    const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex')
    const head = (name) => latin1(part(`name="f"; filename="${name}"`, '').slice(0, -2))
    const formOf = (name, bytes) => [head(name), bytes, latin1('\r\n--Xy--\r\n')]
    const stored = async (name) => {
      const response = await server.fetch(`/stored?name=${name}`)
      return response.ok ? hashOf(await response.bytes()) : (await response.json()).status
    }

    it.each([
      ['declared', large],
      ['chunked', large],
      ['empty', Buffer.alloc(0)],
      ['one-piece', large.subarray(0, 5 * 1024 * 1024)],
    ])('is stored whole from a form: %s', async (name, bytes) => {
      const chunks = formOf(name, bytes)
      const body = name === 'chunked' ? chunks : Buffer.concat(chunks)
      expect(await post('/stored', multipart, body)).toEqual({ status: 200, size: bytes.length })
      expect(await stored(name)).toBe(hashOf(bytes))
    })

    it.each([
      ['raw-declared', 'abcdef'],
      ['raw-chunked', ['abc', 'def']],
    ])('is stored whole from the body: %s', async (name, body) => {
      expect(await post(`/stored?raw=${name}`, 'text/plain', body)).toEqual({
        status: 200,
        size: 6,
      })
      expect(await stored(name)).toBe(hashOf('abcdef'))
    })

    it.runIf(server.runtime === 'workers')("of a declared length is fit for R2's put", async () => {
      expect(await post('/stored?put=direct', 'text/plain', 'abc')).toEqual({
        status: 200,
        size: 3,
      })
    })

    it('leaves the old file when the form is cut short', async () => {
      await post('/stored', multipart, formOf('kept', 'old'))
      expect(await post('/stored', multipart, [head('kept'), large])).toMatchObject({
        status: 400,
        detail: 'The form has no last boundary',
      })
      expect(await stored('kept')).toBe(hashOf('old'))
    })

    it('leaves nothing when it passes the limit', async () => {
      const request = open('/stored?id=past', { 'Content-Type': multipart }).on('error', () => {})
      for (const chunk of [head('past'), large, large]) request.write(chunk)
      await eventually('/stored', { past: 'limit_exceeded', partial: [] })
      request.destroy()
      expect(await stored('past')).toBe(404)
    })

    it.each([
      ['gone-declared', '', { 'Content-Length': 900 }],
      ['gone-chunked', '', {}],
      ['gone-raw-declared', '&raw=gone-raw-declared', { 'Content-Length': 900 }],
      ['gone-raw-chunked', '&raw=gone-raw-chunked', {}],
    ])('leaves nothing when the client hangs up: %s', async (id, query, framing) => {
      const headers = { 'Content-Type': multipart, ...framing }
      const request = open(`/stored?id=${id}${query}`, headers).on('error', () => {})
      request.write(Buffer.concat([head(id), latin1('the first half')]))
      await eventually('/stored', { [id]: 'saving' })
      request.destroy()
      // Workers may end the handler along with its request.
      const outcome = server.runtime === 'workers' ? /saving|failed|malformed/ : /malformed_input/
      await eventually('/stored', { [id]: expect.stringMatching(outcome), partial: [] })
      expect(await stored(id)).toBe(404)
    })
  })

  describe('the size limit', () => {
    it.each([
      ['declared', (size) => 'x'.repeat(size)],
      ['chunked', (size) => ['x'.repeat(600), 'x'.repeat(size - 600)]],
    ])('holds to the byte for a %s body', async (_, bodyOf) => {
      expect(await post('/small', 'text/plain', bodyOf(1000))).toEqual({ status: 200, size: 1000 })
      expect(await post('/small', 'text/plain', bodyOf(1001))).toMatchObject({
        status: 413,
        limit: 'bodySize',
      })
    })

    it('refuses a chunked body that has not ended', async () => {
      const request = open('/small?id=endless').on('error', () => {})
      request.write('x'.repeat(100_000))
      await eventually('/small', { endless: 'limit_exceeded' })
      request.destroy()
    })
  })

  it.each([
    ['declared', { 'Content-Length': 900 }],
    ['chunked', {}],
  ])('goes on serving when a client hangs up in a %s body', async (id, headers) => {
    const request = open(`/small?id=${id}`, headers).on('error', () => {})
    request.write('half')
    await eventually('/small', { [id]: 'reading' })
    request.destroy()
    // Workers may end the handler along with its request.
    const outcome = server.runtime === 'workers' ? /reading|malformed_input/ : /malformed_input/
    await eventually('/small', { [id]: expect.stringMatching(outcome) })
    expect(await post('/small', 'text/plain', 'whole')).toEqual({ status: 200, size: 5 })
  })

  describe.each(['declared', 'chunked'])('a %s body', (framing) => {
    const framed = (text) => (framing === 'chunked' ? [text.slice(0, 5), text.slice(5)] : text)
    const places = [
      ['bare', 'class', 'method'],
      ['dressed', 'app', 'method'],
      ['mounted', 'host', 'class'],
      ['mounted', 'app', 'class'],
    ]

    it.each([
      [json, '{"name":"Zoë"}', ['json', 'zodJson', 'bodyLimit']],
      [form, 'name=Zo%C3%AB', ['parseBody', 'zodForm', 'bodyLimit']],
      [multipart, parts(part('name="name"', 'Zoë')), ['parseBody', 'zodForm', 'bodyLimit']],
    ])(
      'of %s is read by middleware, a schema and bytes() in any order',
      async (type, text, readers) => {
        const size = Buffer.byteLength(text)
        for (const [app, outer, inner] of places) {
          for (const [index, first] of readers.entries()) {
            const second = readers[(index + 1) % 3]
            // Hono's own `bodyLimit` cannot measure a stream that a plain Hono host has used up.
            if (outer === 'host' && second === 'bodyLimit' && framing === 'chunked') continue
            const path = `/order?${outer}=${first}&${inner}=${second}&enter=${index % 2 || ''}`
            const seen = [first, second].filter((name) => name !== 'bodyLimit').map(() => 'Zoë')
            expect(
              await post(path, type, framed(text), { 'X-App': app }),
              `${app} ${path}`,
            ).toEqual({
              status: 200,
              body: { name: 'Zoë' },
              sizes: [size, size],
              seen,
            })
          }
        }
      },
    )

    it.each(['class=bodyLimit', 'enter=1&method=bodyLimit'])(
      "obeys Hono's limit with %s",
      async (query) => {
        const text = JSON.stringify({ name: 'x'.repeat(300) })
        expect((await post(`/order?${query}`, json, framed(text))).status).toBe(413)
      },
    )
  })

  describe('the address', () => {
    const ip = expect.stringMatching(/^127\.0\.0\.1$|^::1$/)
    const forged = { 'X-Forwarded-For': '198.51.100.7', 'X-Forwarded-Proto': 'https' }

    it("is the connection's, whatever the headers say", async () => {
      // Cloudflare's edge overwrites this header, and wrangler does not.
      const edge = server.runtime === 'workers' ? {} : { 'CF-Connecting-IP': '198.51.100.7' }
      expect(await post('/ip', json, '{}', { ...forged, ...edge })).toEqual({
        status: 200,
        ip,
        protocol: 'http:',
      })
    })

    it('is the forwarded one behind a trusted proxy', async () => {
      expect(await post('/ip', json, '{}', { ...forged, 'X-App': 'proxied' })).toMatchObject({
        ip: '198.51.100.7',
        protocol: 'https:',
      })
    })

    it.each([
      ['bare', 'class'],
      ['dressed', 'app'],
      ['mounted', 'app'],
    ])('outlives a swap of the request in a %s app, at the %s', async (app, place) => {
      expect(
        await post(`/ip?${place}=bodyLimit`, json, ['{', '}'], { 'X-App': app }),
      ).toMatchObject({ ip })
    })
  })
}

const uploads = mkdtempSync(join(tmpdir(), 'dunder-uploads-'))
afterAll(() => rmSync(uploads, { recursive: true }))

onEachRuntime('requests', tests, { vars: (runtime) => ({ UPLOADS: join(uploads, runtime) }) })
