import { xAccelRedirect, xSendfile } from 'dunder/download'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ask, digitsFile } from './requests.ts'

const header = async (name, options, source = 'x') =>
  (await ask(source, {}, options)).headers.get(name)

describe('headers', () => {
  it('describes a file', async () => {
    expect(Object.fromEntries((await ask(digitsFile())).headers)).toEqual({
      'accept-ranges': 'bytes',
      'cache-control': 'private, no-cache, no-transform',
      'content-disposition': 'attachment; filename="digits.txt"',
      'content-length': '10',
      'content-type': 'text/plain; charset=utf-8',
      etag: '"v1"',
      'last-modified': 'Mon, 06 May 2024 07:08:09 GMT',
      'x-content-type-options': 'nosniff',
    })
  })

  it('lets extra headers win, and weighs conditions against them', async () => {
    const headers = {
      'Cache-Control': 'no-store',
      'Content-Type': 'text/csv',
      ETag: 'mine',
      'X-Id': '7',
    }
    expect(Object.fromEntries((await ask('x', {}, { headers })).headers)).toMatchObject({
      'cache-control': 'no-store, no-transform',
      'content-type': 'text/csv',
      etag: '"mine"',
      'x-id': '7',
    })
    const again = await ask('x', { headers: { 'If-None-Match': '"mine"' } }, { headers })
    expect(again.status).toBe(304)
  })

  it('makes a valid tag of any text', async () => {
    expect(await header('ETag', { etag: 'a "b"\r\né' })).toBe('"a%20%22b%22%0D%0A%C3%A9"')
  })

  it('never dates a file in the future', async () => {
    const sent = await header('Last-Modified', { lastModified: new Date('2999-01-01') })
    expect(Date.parse(sent)).toBeLessThanOrEqual(Date.now())
  })

  it.each([
    ['report.PDF', 'application/pdf'],
    ['users.csv', 'text/csv; charset=utf-8'],
    ['old.xls', 'application/vnd.ms-excel'],
    ['site.tar.gz', 'application/gzip'],
    ['json', 'application/octet-stream'],
    ['a.constructor', 'application/octet-stream'],
  ])('types %s as %s', async (filename, type) => {
    expect(await header('Content-Type', { filename })).toBe(type)
  })

  it("prefers the type option, then the source's type, then either name", async () => {
    const png = new Blob(['x'], { type: 'image/png' })
    expect(await header('Content-Type', { type: 'image/gif' }, png)).toBe('image/gif')
    expect(await header('Content-Type', { filename: 'a.pdf' }, png)).toBe('image/png')
    const pdf = new File(['x'], 'a.pdf', { type: 'application/octet-stream' })
    expect(await header('Content-Type', { filename: 'Report' }, pdf)).toBe('application/pdf')
  })

  it.each([
    ['page.html', 'sandbox'],
    ['logo.svg', 'sandbox'],
    ['report.pdf', null],
  ])('shows %s inline under the policy %s', async (filename, policy) => {
    const { headers } = await ask('x', { filename, inline: true })
    expect(headers.get('Content-Disposition')).toBe(`inline; filename="${filename}"`)
    expect(headers.get('Content-Security-Policy')).toBe(policy)
  })

  it.each([
    [{ size: -1 }, 'size must be a whole number of bytes, 0 or more, not -1'],
    [{ chunkSize: 0 }, 'chunkSize must be a whole number of bytes, 1 or more, not 0'],
    [{ delay: 2 ** 31 }, 'delay must be 0 to 2147483647 milliseconds'],
    [{ lastModified: new Date(NaN) }, 'lastModified must be a valid Date'],
    [{ headers: { 'Content-Length': '1' } }, 'download sets Content-Length itself'],
    [{ type: 'a/b\r\nSet-Cookie: a=b' }, 'invalid header value'],
    [{ deleteAfterSend: true }, 'deleteAfterSend needs'],
  ])('rejects the options %j', async (options, message) => {
    await expect(ask('x', {}, options)).rejects.toThrow(message)
  })
})

describe('file names', () => {
  it.each([
    [undefined, '"download"'],
    ['..', '"download"'],
    ['Q3 report.pdf', '"Q3 report.pdf"'],
    ['../a\\b.txt', '".._a_b.txt"'],
    ['a\r\nSet-Cookie: b', '"a__Set-Cookie: b"'],
    ['photo\u202egpj.exe', '"photo_gpj.exe"'],
    ['\ud800.txt', '"_.txt"'],
    ["l'été (1).txt", `"l'ete (1).txt"; filename*=UTF-8''l%27%C3%A9t%C3%A9%20%281%29.txt`],
    ['a／b%20.txt', `"a_b_20.txt"; filename*=UTF-8''a%EF%BC%8Fb%2520.txt`],
  ])('writes %j as %s', async (filename, written) => {
    expect(await header('Content-Disposition', { filename })).toBe(
      `attachment; filename=${written}`,
    )
  })

  it('cuts a name to 255 bytes, between characters, and keeps its extension', async () => {
    const nameOf = async (filename) => (await ask('x', { filename })).served.filename
    expect(await nameOf(`${'a'.repeat(252)}.pdf`)).toBe(`${'a'.repeat(251)}.pdf`)
    expect(await nameOf(`${'😀'.repeat(99)}.pdf`)).toBe(`${'😀'.repeat(62)}.pdf`)
  })

  it('writes any text as one well-formed header', async () => {
    const form = /^attachment; filename="([ !#$&-.0-[\]-~]*)"(?:; filename\*=UTF-8''([\w%.!~-]+))?$/
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: 'binary-ascii' }))
    const property = fc.asyncProperty(text, async (filename) => {
      const { headers, served } = await ask('x', { filename })
      const [, plain, encoded] = form.exec(headers.get('Content-Disposition'))
      expect(encoded ? decodeURIComponent(encoded) : plain).toBe(served.filename)
    })
    await fc.assert(property, { seed: 6, numRuns: 500 })
  })
})

describe('offloading', () => {
  const offload = xAccelRedirect({ '/srv': '/all/', '/srv/videos/': '/videos' })

  it('names the file in X-Sendfile, and leaves ranges and validators to the server', async () => {
    const file = digitsFile({ path: '/srv/a b%.txt' })
    const response = await ask(file, { offload: xSendfile(), headers: { Range: 'bytes=99-' } })
    expect(response.headers.get('X-Sendfile')).toBe('/srv/a%20b%25.txt')
    expect(response.headers.get('ETag')).toBeNull()
    expect(response.body).toBeNull()
    expect(response.served).toMatchObject({ status: 200, offloaded: true })
    expect(file.read).not.toHaveBeenCalled()
    expect(file.close).toHaveBeenCalledOnce()
  })

  it.each([
    ['/srv/a?.txt', '/all/a%3F.txt'],
    ['/srv/videos/tour.mp4', '/videos/tour.mp4'],
    ['/srv/videos-old/tour.mp4', '/all/videos-old/tour.mp4'],
  ])('maps %s to %s for nginx', async (path, location) => {
    expect(await header('X-Accel-Redirect', { offload }, digitsFile({ path }))).toBe(location)
  })

  it.each([
    [undefined, {}],
    ['/srv-other/a', {}],
    ['/srv/a', { delay: 1 }],
    ['/srv/a', { deleteAfterSend: true }],
  ])('streams the path %s with %j itself', async (path, options) => {
    const response = await ask(digitsFile({ path }), { offload, ...options })
    expect(response.headers.get('X-Accel-Redirect')).toBeNull()
    expect(await response.text()).toBe('0123456789')
  })

  it('rejects a relative folder', () => {
    expect(() => xAccelRedirect({ storage: '/protected' })).toThrow('must both start with a slash')
  })
})
