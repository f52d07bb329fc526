import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { tmpdir } from 'node:os'
import { gzipSync } from 'node:zlib'
import { describe, expect, it, onTestFinished } from 'vitest'
import { onEachRuntime } from '../support/server.ts'

/**
 * A DNS server on loopback: it names 192.0.2.42, ignores 192.0.2.44, and knows nothing else.
 * Those are documentation addresses, since Deno names loopback ones without asking a server.
 */
async function mockResolver() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1')
  await once(socket, 'listening')
  onTestFinished(() => socket.close())
  socket.on('message', (query, { port, address }) => {
    const question = query.subarray(12, query.indexOf(0, 12) + 5)
    const lastOctet = question.toString('latin1', 1, 3)
    if (lastOctet === '44') return
    const name = Buffer.from('\x04host\x04test\0')
    const record = [0xc0, 12, 0, 12, 0, 1, 0, 0, 0, 60, 0, name.length, ...name]
    const [code, answers] = lastOctet === '42' ? [0x80, 1] : [0x83, 0]
    const head = [query[0], query[1], 0x81, code, 0, 1, 0, answers, 0, 0, 0, 0]
    socket.send(Buffer.from([...head, ...question, ...(answers ? record : [])]), port, address)
  })
  return [`127.0.0.1:${socket.address().port}`]
}

onEachRuntime('validation', (server) => {
  const send = (method, path, value) =>
    server.fetch(path, {
      method,
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(value),
    })
  const answer = async (...request) => (await send(...request)).json()

  describe.each([
    ['a validator', 'POST'],
    ['a Zod schema', 'PUT'],
    ['zValidator', 'PATCH'],
  ])('%s', (_, method) => {
    it('hands the handler its data', async () => {
      const data = { email: 'a@b.test', lines: [1] }
      expect(await answer(method, '/fronts', { ...data, extra: 1 })).toEqual(data)
    })

    it('answers with the one 422 problem', async () => {
      const response = await send(method, '/fronts', { email: 'x', lines: [1, 1.5] })
      expect(response.status).toBe(422)
      expect(response.headers.get('Content-Type')).toBe('application/problem+json')
      expect(await response.json()).toEqual({
        type: 'about:blank',
        title: 'Unprocessable Content',
        status: 422,
        code: 'validation_failed',
        detail: 'The input is not valid',
        errors: { email: ['Bad email'], 'lines.1': ['Bad line'] },
      })
    })

    it('files a body that is no object under "body"', async () => {
      expect(Object.keys((await answer(method, '/fronts', [])).errors)).toEqual(['body'])
    })
  })

  describe('the database', () => {
    it('lets a row keep its own value, and finds an integer in a text column', async () => {
      const user = { email: 'ada@a.test', code: 42 }
      expect(await answer('POST', '/users/1', user)).toEqual(user)
    })

    it('refuses what is taken or missing, and takes SQL as text', async () => {
      const user = { email: 'ada@a.test', code: 44, name: "' OR ''='" }
      expect((await answer('POST', '/users/2', user)).errors).toEqual({
        email: ['email is already taken'],
        code: ['code does not exist'],
        name: ['name does not exist'],
      })
    })

    it('fails closed on a misspelled column', async () => {
      expect((await answer('POST', '/users/1', { typo: 'x' })).status).toBe(500)
    })
  })

  describe('a form', () => {
    const gif = new File(['GIF89a\x01\0\x01\0'], 'a.txt')

    async function submit(entries, { withToken = true } = {}) {
      const page = await server.fetch('/form')
      const Cookie = page.headers.get('Set-Cookie').split(';')[0]
      const token = await page.text()
      const body = new FormData()
      if (withToken) body.append('token', token)
      for (const entry of entries) body.append(...entry)
      return (await server.fetch('/form', { method: 'POST', headers: { Cookie }, body })).json()
    }

    it('is converted, with its uploads known by their content', async () => {
      const fields = { count: '', site: 'https://bücher.test', email: 'a@münchen.test' }
      expect(await submit([...Object.entries(fields), ['photos', gif]])).toEqual({
        ...fields,
        count: 1,
        types: [{ mime: 'image/gif', extension: 'gif' }],
      })
    })

    it('is refused for an upload that only claims to be an image', async () => {
      const claiming = (content) => new File([content], 'a.png', { type: 'image/png' })
      const photos = [gif, claiming('<script>'), claiming(gzipSync('text'))]
      const { errors } = await submit(photos.map((photo) => ['photos', photo]))
      expect(Object.keys(errors)).toEqual(['photos.1', 'photos.2'])
    })

    it('is refused with no CSRF token or a forged one', async () => {
      for (const entry of [
        ['count', '1'],
        ['token', 'forged'],
      ]) {
        const { errors } = await submit([entry], { withToken: false })
        expect(Object.keys(errors)).toEqual(['token'])
      }
    })
  })

  describe('what a browser sends', () => {
    const post = async (body) => (await server.fetch('/members', { method: 'POST', body })).json()
    const same = { name: 'प्रिया', owner: 'ada', site: 'https://example.com/wiki/Help:' }
    const entries = [
      ...Object.entries(same),
      ['agree', '0'],
      ['agree', '1'],
      ['note', 'abcd\r\nefghi'],
    ]
    const expected = { ...same, agree: true, note: 'abcd\nefghi' }

    it('passes in a URL-encoded form', async () => {
      expect(await post(new URLSearchParams(entries))).toEqual(expected)
    })

    it('passes in a multipart form, with a sheet from Windows', async () => {
      const body = new FormData()
      for (const entry of entries) body.append(...entry)
      const rows = Buffer.from('\ufeffa,b\r\n', 'utf16le')
      body.append('sheet', new File([rows], 'a.csv', { type: 'application/vnd.ms-excel' }))
      expect(await post(body)).toEqual({ ...expected, sheet: 'a.csv' })
    })

    it('is checked against the context', async () => {
      const { errors } = await post(new URLSearchParams({ name: 'ada', owner: 'bob' }))
      expect(Object.keys(errors)).toEqual(['name', 'owner'])
    })
  })

  describe.runIf(server.runtime !== 'workers')('a host', () => {
    it('tells paths it can use from those it cannot', async () => {
      const usable = { from: import.meta.filename, to: tmpdir() }
      expect((await answer('POST', '/host', usable)).ok).toBe(true)
      const unusable = { from: `${import.meta.filename}.absent`, to: 'a\0b' }
      expect((await answer('POST', '/host', unusable)).errors).toEqual({
        from: ['from must be a readable path'],
        to: ['to must be a writable path'],
      })
    })

    it.each([
      ['192.0.2.42', 30_000, { name: 'host.test' }],
      ['192.0.2.43', 30_000, {}],
      ['192.0.2.44', 50, { thrown: 'The resolver gave no name for 192.0.2.44 within 50 ms' }],
      ['127.1', 50, { thrown: 'reverseDns takes an IP address, not "127.1"' }],
    ])('looks up the name of %s', async (address, timeout, expected) => {
      const servers = await mockResolver()
      expect(await answer('PUT', '/host', { address, timeout, servers })).toEqual(expected)
    })
  })

  it.runIf(server.runtime === 'workers')('says that host checks need a host', async () => {
    const advice = 'needs a host: run it on Deno or Bun, not on Workers'
    expect(await answer('POST', '/host', { from: '/' })).toEqual({ thrown: `canAccess ${advice}` })
    const lookup = { address: '192.0.2.42', servers: await mockResolver() }
    expect(await answer('PUT', '/host', lookup)).toEqual({ thrown: `reverseDns ${advice}` })
  })
})
