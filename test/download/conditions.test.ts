import { HttpController } from 'dunder'
import { download } from 'dunder/download'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { appOf } from '../support/app.ts'
import { ask, digitsFile } from './requests.ts'

const before = 'Mon, 06 May 2024 07:08:08 GMT'
const exact = 'Mon, 06 May 2024 07:08:09 GMT'
const after = 'Mon, 06 May 2024 07:08:10 GMT'
const span = 'bytes=2-4'

describe('conditions', () => {
  it.each([
    [{ 'If-None-Match': '"v1"' }, 304],
    [{ 'If-None-Match': '"a,b", W/"v1"' }, 304],
    [{ 'If-None-Match': '*' }, 304],
    [{ 'If-None-Match': '"v1"', Range: 'bytes=99-' }, 304],
    [{ 'If-None-Match': '"v2"' }, 200],
    [{ 'If-None-Match': '"v2"', 'If-Modified-Since': after }, 200],
    [{ 'If-Modified-Since': exact }, 304],
    [{ 'If-Modified-Since': 'Monday, 06-May-24 07:08:09 GMT' }, 304],
    [{ 'If-Modified-Since': 'Mon May  6 07:08:09 2024' }, 304],
    [{ 'If-Modified-Since': before }, 200],
    [{ 'If-Modified-Since': '2030' }, 200],
    [{ 'If-Modified-Since': 'Mon, 06 Foo 2030 07:08:09 GMT' }, 200],
    [{ 'If-Match': '"v0", "v1"' }, 200],
    [{ 'If-Match': '*' }, 200],
    [{ 'If-Match': '"v1"', 'If-Unmodified-Since': before }, 200],
    [{ 'If-Match': 'W/"v1"' }, 412],
    [{ 'If-Match': '"v2"', 'If-None-Match': '"v1"' }, 412],
    [{ 'If-Unmodified-Since': exact }, 200],
    [{ 'If-Unmodified-Since': '1' }, 200],
    [{ 'If-Unmodified-Since': before }, 412],
    [{ Range: span, 'If-Range': '"v1"' }, 206],
    [{ Range: span, 'If-Range': exact }, 206],
    [{ Range: span, 'If-Range': '"v0"' }, 200],
    [{ Range: span, 'If-Range': 'W/"v1"' }, 200],
    [{ Range: span, 'If-Range': '*' }, 200],
    [{ Range: span, 'If-Range': after }, 200],
    [{ Range: 'bytes=99-', 'If-Range': '"v0"' }, 200],
  ])('answers %j with %i', async (headers, status) => {
    expect((await ask(digitsFile(), { headers })).status).toBe(status)
  })

  it.each([
    [{ 'If-None-Match': '"v1"' }, 304],
    [{ 'If-Match': 'W/"v1"' }, 412],
    [{ Range: span, 'If-Range': 'W/"v1"' }, 200],
  ])('answers %j with %i when the file has a weak tag', async (headers, status) => {
    expect((await ask(digitsFile(), { headers, etag: 'W/"v1"' })).status).toBe(status)
  })

  it.each([
    [{ 'If-Modified-Since': after }, 200],
    [{ 'If-Unmodified-Since': before }, 200],
    [{ 'If-Match': '"v1"' }, 412],
    [{ Range: span, 'If-Range': 'nonsense' }, 200],
  ])('answers %j with %i when the file has no validators', async (headers, status) => {
    const file = digitsFile({ etag: undefined, lastModified: undefined })
    expect((await ask(file, { headers })).status).toBe(status)
  })

  it.each([
    [{ 'If-None-Match': '"v1"' }, 412],
    [{ 'If-Modified-Since': after }, 200],
  ])('answers a POST with %j with %i', async (headers, status) => {
    expect((await ask(digitsFile(), { method: 'POST', headers })).status).toBe(status)
  })

  it.each([{ method: 'HEAD' }, { headers: { 'If-None-Match': '"v1"' } }])(
    'reads nothing for %j, and gives the validators',
    async (request) => {
      const file = digitsFile()
      const response = await ask(file, request)
      expect(response.body).toBeNull()
      expect(response.headers.get('ETag')).toBe('"v1"')
      expect(response.headers.get('Last-Modified')).toBe(exact)
      expect(file.read).not.toHaveBeenCalled()
      expect(file.close).toHaveBeenCalledOnce()
    },
  )

  it("throws refusals to the app's error handlers", async () => {
    class Files extends HttpController {
      get() {
        return download(this.request, digitsFile())
      }
    }
    class Errors {
      exec(error) {
        return `handled ${error.code}`
      }
    }
    const app = appOf({ '/': Files, '/_error': Errors })
    const response = await app.request('/', { headers: { Range: 'bytes=99-' } })
    expect([response.status, await response.text()]).toEqual([416, 'handled range_not_satisfiable'])
    expect(response.headers.get('Content-Range')).toBe('bytes */10')
  })

  it('gives a 200, 206, 304 or 412 for any conditions', async () => {
    const unit = fc.constantFrom('"', 'W/', 'v1', '"v1"', ',', ' ', '*', 'é', exact, before, '99')
    const names = ['Match', 'None-Match', 'Modified-Since', 'Unmodified-Since', 'Range']
    const name = fc.constantFrom(...names.map((each) => `If-${each}`))
    const conditions = fc.dictionary(name, fc.string({ unit, maxLength: 4 }))
    const property = fc.asyncProperty(conditions, async (headers) => {
      const { status } = await ask(digitsFile(), { headers: { ...headers, Range: span } })
      expect([200, 206, 304, 412]).toContain(status)
    })
    await fc.assert(property, { seed: 6, numRuns: 500 })
  })
})
