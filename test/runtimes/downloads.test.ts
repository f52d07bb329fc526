import { spawn } from 'node:child_process'
import { createHash, randomBytes, randomUUID } from 'node:crypto'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { request } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { needs, startNginx } from '../support/nginx.ts'
import { onEachRuntime } from '../support/server.ts'

const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'dunder-downloads-')))
const root = join(folder, 'root')
fs.mkdirSync(root)
afterAll(() => fs.rmSync(folder, { recursive: true }))

const digits = '0123456789'.repeat(500)
// More than the socket buffers between a server and a client that has stopped reading can hold.
const large = randomBytes(24_000_000)
const medium = large.subarray(0, 2_000_000)
const hash = (bytes) => createHash('sha256').update(bytes).digest('hex')
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 })
const withOptions = (path, options) =>
  `${path}?options=${encodeURIComponent(JSON.stringify(options))}`

const tests = (server) => {
  const { runtime } = server
  const onDisk = runtime !== 'workers'

  /** Resolves at the headers, and reads nothing until asked. Unlike `fetch`, it decodes nothing. */
  const open = async (path, headers = {}, method = 'GET') => {
    const sent = request(server.url + path, { method, headers, agent: false }).end()
    // A connection that breaks later fails the response too, which is where tests look.
    sent.on('error', () => {})
    return (await once(sent, 'response'))[0]
  }
  const rest = async (response) => Buffer.concat(await response.toArray())
  const ask = async (...args) => {
    const response = await open(...args)
    return { status: response.statusCode, headers: response.headers, body: await rest(response) }
  }
  const put = async (name, body, query = '') => {
    if (!onDisk) {
      const response = await server.fetch(`/files/${name}${query}`, { method: 'PUT', body })
      return expect(response.status, await response.text()).toBe(204)
    }
    fs.writeFileSync(join(folder, 'next'), body)
    fs.renameSync(join(folder, 'next'), join(root, name))
  }
  const transferOf = (id) =>
    eventually(async () => {
      const transfers = await (await server.fetch('/transfers')).json()
      expect(transfers).toHaveProperty(id)
      return transfers[id]
    })
  /** Bun sends whatever JavaScript streams in chunks, with no length. */
  const expectStreamedLength = ({ headers }, length) =>
    expect(headers['content-length'] ?? (runtime === 'bun' && `${length}`)).toBe(`${length}`)

  beforeAll(async () => {
    await put('digits.txt', digits)
    await put('empty.txt', '')
    await put('medium.txt', medium)
    await put('large.bin', large)
  })

  describe.each(['plain', 'dressed', 'handler'])('in the %s app', (app) => {
    const base = { 'X-App': app, 'Accept-Encoding': 'gzip' }

    it.each(
      [
        ['empty.txt', ''],
        ['digits.txt', digits],
        ['medium.txt', medium],
      ].map(([name, content]) => ({ name, content })),
    )('gives the length of $name for GET and HEAD', async ({ name, content }) => {
      const got = await ask(`/files/${name}`, base)
      expect(hash(got.body)).toBe(hash(content))
      for (const { status, headers } of [got, await ask(`/files/${name}`, base, 'HEAD')]) {
        expect(status).toBe(200)
        expect(headers['content-encoding']).toBe(onDisk ? undefined : 'identity')
        expect(headers).toMatchObject({
          'content-length': `${content.length}`,
          'content-type': 'text/plain; charset=utf-8',
          'content-disposition': `attachment; filename="${name}"`,
          'accept-ranges': 'bytes',
        })
      }
    })

    it('sends a short range with its length', async () => {
      const got = await ask('/files/medium.txt', { ...base, Range: 'bytes=10-5009' })
      expect(got.status).toBe(206)
      expect(got.headers['content-range']).toBe('bytes 10-5009/2000000')
      expect(got.headers['content-length']).toBe('5000')
      expect(hash(got.body)).toBe(hash(medium.subarray(10, 5010)))
    })

    it.each([
      ['bytes=7-', 7, 2_000_000],
      ['bytes=7-1500006', 7, 1_500_007],
    ])('sends the long range %s', async (Range, from, to) => {
      const got = await ask('/files/medium.txt', { ...base, Range })
      expect(got.status).toBe(206)
      if (process.platform === 'linux') expect(got.headers['content-length']).toBe(`${to - from}`)
      expect(hash(got.body)).toBe(hash(medium.subarray(from, to)))
    })

    it('answers 304, 404, 412 and 416', async () => {
      const { etag } = (await ask('/files/digits.txt', base, 'HEAD')).headers
      const cached = await ask('/files/digits.txt', { ...base, 'If-None-Match': etag })
      expect([cached.status, cached.headers.etag]).toEqual([304, etag])
      expect(cached.headers['content-length']).toBeUndefined()
      expect((await ask('/files/missing.txt', base)).status).toBe(404)
      expect((await ask('/files/digits.txt', { ...base, 'If-Match': '"x"' })).status).toBe(412)
      const past = await ask('/files/digits.txt', { ...base, Range: 'bytes=5000-' })
      expect([past.status, past.headers['content-range']]).toEqual([416, 'bytes */5000'])
    })
  })

  it.each([
    { Range: 'bytes=0-9', 'If-Range': '"stale"' },
    { Range: 'bytes=0-9', 'If-Range': 'Sun, 06 Nov 1994 08:49:37 GMT' },
    { Range: 'bytes=9-0' },
  ])('sends the whole file for %j, and the runtime does not cut it', async (headers) => {
    const got = await ask('/files/medium.txt', headers)
    expect([got.status, hash(got.body)]).toEqual([200, hash(medium)])
  })

  it('sends several ranges', async () => {
    const got = await ask('/files/digits.txt', { Range: 'bytes=1-2,-3' })
    expectStreamedLength(got, got.body.length)
    expect(`${got.body}`).toMatch(/bytes 1-2\/5000\r\n\r\n12\r\n.*4997-4999\/5000\r\n\r\n789\r\n/s)
  })

  it.each([
    ...['string', 'bytes', 'blob', 'own'],
    ...(onDisk ? ['node-handle'] : []),
    ...(runtime === 'deno' ? ['deno-handle'] : []),
  ])('sends %s, whole and in part', async (kind) => {
    const whole = await ask(`/made/${kind}`, { 'X-App': 'dressed', 'Accept-Encoding': 'gzip' })
    expect(`${whole.body}`).toBe(digits)
    if (kind === 'own') expectStreamedLength(whole, 5000)
    else expect(whole.headers['content-length']).toBe('5000')
    const part = await ask(`/made/${kind}`, { Range: 'bytes=13-15' })
    expect([part.status, `${part.body}`]).toEqual([206, '345'])
  })

  it('sends a stream, with its length when that is known', async () => {
    const sized = await ask(withOptions('/made/stream', { size: 5000 }))
    expectStreamedLength(sized, 5000)
    expect(`${sized.body}`).toBe(digits)
    expect(`${(await ask('/made/stream')).body}`).toBe(digits)
    const head = await ask(withOptions('/made/stream', { size: 5000 }), {}, 'HEAD')
    expect(head.headers['content-length']).toBe('5000')
  })

  it('lets middleware compress a stream of unknown size, once', async () => {
    const got = await ask('/made/stream', { 'X-App': 'dressed', 'Accept-Encoding': 'gzip' })
    expect(`${gunzipSync(got.body)}`).toBe(digits)
  })

  it('sends a name in any script', async () => {
    const got = await ask(withOptions('/made/string', { filename: '发票 "Q3".pdf' }))
    expect(got.headers['content-disposition']).toBe(
      `attachment; filename="__ _Q3_.pdf"; filename*=UTF-8''%E5%8F%91%E7%A5%A8%20%22Q3%22.pdf`,
    )
  })

  it('lets curl -C - resume an interrupted download to the same hash', async (test) => {
    needs('curl', test)
    const target = join(folder, `${runtime}.part`)
    const curl = (...args) =>
      spawn('curl', [
        '-sf',
        '--noproxy',
        '*',
        '-o',
        target,
        ...args,
        `${server.url}/files/large.bin`,
      ])
    const first = curl('--limit-rate', '50k')
    await eventually(() => expect(fs.statSync(target).size).toBeGreaterThan(0))
    first.kill()
    await once(first, 'exit')
    expect(fs.statSync(target).size).toBeLessThan(large.length)

    const second = curl('-C', '-', '-w', '%{http_code}')
    const [status, [exitCode]] = await Promise.all([rest(second.stdout), once(second, 'exit')])
    expect([`${status}`, exitCode]).toEqual(['206', 0])
    expect(hash(fs.readFileSync(target))).toBe(hash(large))
  })

  it('goes on serving after clients hang up mid-download', async () => {
    for (const headers of [{}, { Range: 'bytes=5-' }, { Range: 'bytes=0-9999999,-9999999' }]) {
      for (const path of ['/files/large.bin', withOptions('/files/large.bin', { delay: 5 })]) {
        const response = await open(path, headers)
        await once(response, 'data')
        response.destroy()
      }
    }
    expect(hash((await ask('/files/large.bin')).body)).toBe(hash(large))
  })

  it('reports a hang-up, and keeps a file that was to be deleted', async () => {
    await put('kept.bin', medium)
    const options = { chunkSize: 1000, delay: 20, deleteAfterSend: true }
    const response = await open(`${withOptions('/files/kept.bin', options)}&watch=left`)
    await once(response, 'data')
    response.destroy()
    expect(await transferOf('left')).toMatchObject({ status: 200, complete: false })
    expect((await ask('/files/kept.bin', {}, 'HEAD')).status).toBe(200)
  })

  it('deletes a file after a complete send', async () => {
    await put('once.bin', medium)
    const got = await ask(`${withOptions('/files/once.bin', { deleteAfterSend: true })}&watch=once`)
    expectStreamedLength(got, 2_000_000)
    expect(hash(got.body)).toBe(hash(medium))
    expect(await transferOf('once')).toMatchObject({ sent: 2_000_000, complete: true })
    expect((await ask('/files/once.bin')).status).toBe(404)
  })

  it.each([
    ['the whole file', {}, 0],
    ['a resumed part', { Range: 'bytes=5-' }, 5],
  ])('finishes %s from the old version when it is replaced', async (_, headers, offset) => {
    const name = randomUUID()
    await put(name, large)
    const response = await open(`/files/${name}`, headers)
    await put(name, 'the new version')
    expect(hash(await rest(response))).toBe(hash(large.subarray(offset)))
    const resumed = await ask(`/files/${name}`, {
      Range: 'bytes=5-',
      'If-Range': response.headers.etag,
    })
    expect([resumed.status, `${resumed.body}`]).toEqual([200, 'the new version'])
  })

  it('signs and verifies links', async () => {
    const wanted = encodeURIComponent("/shared/发票 [1]^|.txt?for=o'neil & co")
    const link = await (await server.fetch(`/shared?link=${wanted}`)).text()
    expect(await (await server.fetch(link)).text()).toBe('发票 [1]^|.txt')
    expect((await server.fetch(link.replace('neil', 'hara'))).status).toBe(403)
  })

  if (!onDisk) {
    it('answers 503 for an object replaced between the look-up and the read', async () => {
      const got = await ask('/made/raced')
      expect([got.status, JSON.parse(got.body).code]).toEqual([503, 'file_changed'])
    })

    it("sends an object's stored type and encoding, without compressing it again", async () => {
      const packed = gzipSync(digits)
      await put('packed', packed, '?contentType=text/csv&contentEncoding=gzip')
      for (const app of ['plain', 'dressed']) {
        const got = await ask('/files/packed', { 'X-App': app, 'Accept-Encoding': 'gzip' })
        expect(got.headers).toMatchObject({
          'content-type': 'text/csv',
          'content-encoding': 'gzip',
        })
        expect(`${gunzipSync(got.body)}`).toBe(digits)
      }
    })

    it('answers 404 for a key past the 1,024 bytes of R2', async () => {
      expect((await ask(`/files/${'k'.repeat(1025)}`)).status).toBe(404)
    })

    it('logs that localFile needs a file system', async () => {
      expect((await ask('/made/local')).status).toBe(500)
      await eventually(() => expect(server.output()).toContain('On Workers, use r2File'))
    })

    it('streams an object that cannot be offloaded', async () => {
      expect(`${(await ask('/offload/digits.txt')).body}`).toBe(digits)
    })
    return
  }

  it('breaks off when a volatile file is overwritten in place', async () => {
    await put('rewritten.bin', large)
    const response = await open(`${withOptions('/files/rewritten.bin', {})}&volatile`)
    fs.writeFileSync(join(root, 'rewritten.bin'), Buffer.alloc(large.length), { flag: 'r+' })
    await expect(rest(response)).rejects.toThrow('aborted')
  })

  it('sends a range of the version that was opened, though it is replaced before it is sent', async () => {
    await put('swapped.bin', large)
    fs.writeFileSync(join(root, 'swapped.bin.next'), Buffer.alloc(large.length))
    const got = await ask('/files/swapped.bin?swap', { Range: 'bytes=1048576-3145727' })
    expect(fs.existsSync(join(root, 'swapped.bin.next'))).toBe(false)
    expect(hash(got.body)).toBe(hash(large.subarray(1_048_576, 3_145_728)))
    if (process.platform === 'linux') expect(got.headers['content-length']).toBe('2097152')
  })

  it('stays inside the root', async () => {
    fs.writeFileSync(join(folder, 'outside.txt'), 'outside')
    fs.symlinkSync(join(folder, 'outside.txt'), join(root, `${runtime}-link`))
    const paths = ['..%2Foutside.txt', '%2e%2e%2foutside.txt', '..%5Coutside.txt', 'digits.txt%00']
    for (const path of [...paths, `${runtime}-link`, 'digits.txt/below', 'n'.repeat(300)]) {
      expect((await server.raw('GET', `/files/${path}`)).status, path).toBe(404)
    }
  })

  it.runIf(process.platform === 'linux')('has closed every file that it opened', async () => {
    const descriptors = `/proc/${server.child.pid}/fd`
    const openFiles = () =>
      fs
        .readdirSync(descriptors)
        .map((name) => fs.readlinkSync(join(descriptors, name)))
        .filter((target) => target.startsWith(root))
    const held = await open('/files/large.bin')
    expect(openFiles()).toContain(join(root, 'large.bin'))
    held.destroy()
    await eventually(() => expect(openFiles()).toEqual([]))
  })

  it('leaves files to a real nginx', async (test) => {
    needs('nginx', test)
    const name = '发票 100%25 "Q3"?#.txt'
    await put(name, digits)
    const nginx = await startNginx(`
      location / { proxy_pass ${server.url}; }
      location /protected/ { internal; alias ${root}/; add_header X-Sent-By nginx; }`)
    const path = `/offload/${encodeURIComponent(name)}`

    const whole = await nginx.raw('GET', path)
    expect(whole.body).toBe(digits)
    expect(whole.headers).toMatchObject({
      'x-sent-by': 'nginx',
      'content-length': '5000',
      'content-type': 'text/plain; charset=utf-8',
      'content-disposition': expect.stringContaining("filename*=UTF-8''%E5%8F%91"),
    })
    const part = await nginx.raw('GET', path, {
      Range: 'bytes=3-5',
      'If-Range': whole.headers.etag,
    })
    expect([part.status, part.body]).toEqual([206, '345'])
    expect((await nginx.raw('HEAD', path)).headers['content-length']).toBe('5000')
    expect((await nginx.raw('GET', '/protected/digits.txt')).status).toBe(404)
    expect((await nginx.raw('GET', '/offload/generated')).body).toBe('from the app')
  })
}

onEachRuntime('downloads', tests, {
  vars: () => ({ ROOT: root, LINK_SECRET: 'a secret that only these tests use' }),
})
