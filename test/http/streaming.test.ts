import { HttpController } from 'dunder'
import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'

const multipart = 'multipart/form-data; boundary=b'
const part = (disposition, content) =>
  `--b\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`
const textOf = (stream) => new Response(stream).text()

/** The `request` that a handler gets for these chunks, or for this stream. */
async function requestOf(chunks, { limits, headers } = {}) {
  let request
  class Keep extends HttpController {
    post() {
      request = this.request
    }
  }
  await appOf({ '/': Keep }, { limits }).request('/', {
    method: 'POST',
    headers: { 'Content-Type': multipart, ...headers },
    body: Array.isArray(chunks)
      ? ReadableStream.from(chunks.map((chunk) => Buffer.from(chunk)))
      : chunks,
    duplex: 'half',
  })
  return request
}

async function readAll(request) {
  const found = []
  for await (const one of request.parts()) found.push([one.name, one.filename, await one.text()])
  return found
}

function endless(start, piece) {
  const pull = vi.fn((stream) => stream.enqueue(Buffer.from(piece)))
  const source = { start: (stream) => stream.enqueue(Buffer.from(start)), pull }
  return [new ReadableStream(source, { highWaterMark: 0 }), pull]
}

describe('parts()', () => {
  const form = `${part('name="a[]"', 'é')}${part('name=none; filename=""', '')}${part('name=f; filename="../x.txt"', 'file')}--b--`
  const parts = [
    ['a[]', undefined, 'é'],
    ['f', 'x.txt', 'file'],
  ]

  it('gives fields and files in order, without an empty file input', async () => {
    expect(await readAll(await requestOf([form]))).toEqual(parts)
  })

  it('gives the same parts, as body() does, wherever the chunks are cut', async () => {
    const content = fc
      .array(fc.constantFrom('\r', '\n', '-', '\r\n--', '\r\n\r\n', 'x', 'é'))
      .map((pieces) => pieces.join(''))
    const sizes = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 })
    await fc.assert(
      fc.asyncProperty(fc.array(content), sizes, async (contents, cuts) => {
        const sent = contents.map((text, at) => part(`name=f${at}`, text))
        const bytes = Buffer.from(`${sent.join('')}--b--\r\n`)
        const chunks = []
        for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
          chunks.push(bytes.subarray(at, at + cuts[chunks.length % cuts.length]))
        }
        const streamed = await readAll(await requestOf(chunks))
        expect(streamed.map(([, , text]) => text)).toEqual(contents)
        expect(Object.values(await (await requestOf(chunks)).body())).toEqual(contents)
      }),
      { seed: 1, numRuns: 150 },
    )
  })

  it('is a 400 wherever the form is cut short, and gives no shortened part', async () => {
    for (let end = 1; end < form.length; end++) {
      const request = await requestOf([form.slice(0, end)])
      const read = async () => {
        for await (const one of request.parts()) expect(['é', 'file']).toContain(await one.text())
      }
      await expect(read()).rejects.toMatchObject({ status: 400, code: 'malformed_input' })
    }
  })

  it('reads no further than it is asked', async () => {
    const [body, pull] = endless(part('name=f; filename=a', 'x'), 'x'.repeat(100))
    const { value } = await (await requestOf(body)).parts().next()
    await value.stream().getReader().read()
    await new Promise((resolve) => setTimeout(resolve))
    expect(pull).not.toHaveBeenCalled()
  })

  it('passes over a part that is unread, half read or cancelled', async () => {
    const request = await requestOf([...`${part('name=a', 'x'.repeat(50)).repeat(3)}${form}`])
    const loop = request.parts()
    await loop.next()
    const half = (await loop.next()).value.stream().getReader()
    const pending = half.read()
    await (await loop.next()).value.stream().cancel()
    expect(await (await loop.next()).value.text()).toBe('é')
    await pending.catch(() => {})
    await expect(half.read()).rejects.toThrow(
      'The part a is gone: await its reading inside the loop',
    )
  })

  it('lets the last part be read after the loop is left, and only once', async () => {
    let kept
    for await (kept of (await requestOf([...form])).parts()) if (kept.filename) break
    expect(await textOf(kept.stream())).toBe('file')
    expect(() => kept.stream()).toThrow('The part f can be read only once')
  })

  it('fails the loop too when the failure of a part was caught', async () => {
    const loop = (await requestOf([part('name=a', 'half')])).parts()
    await expect((await loop.next()).value.text()).rejects.toMatchObject({ status: 400 })
    await expect(loop.next()).rejects.toMatchObject({ status: 400 })
  })

  it.each([
    ['bodySize', 1000, 413, 'x'.repeat(100)],
    ['fieldSize', 1000, 413, 'x'.repeat(100)],
    ['fields', 10, 400, part('name=a', 'x')],
    ['files', 10, 400, part('name=a; filename=a', 'x')],
  ])('stops an endless form at the %s limit', async (limit, most, status, piece) => {
    const [body, pull] = endless(part('name=a', 'x'), piece)
    const request = await requestOf(body, { limits: { [limit]: most } })
    await expect(readAll(request)).rejects.toMatchObject({ status, members: { limit } })
    expect(pull.mock.calls.length).toBeLessThan(13)
  })

  it('gives nothing for no body, and a 415 for another type or an encoding', async () => {
    const headers = { 'Content-Type': 'application/json' }
    expect(await readAll(await requestOf(undefined, { headers }))).toEqual([])
    await expect(readAll(await requestOf(['{}'], { headers }))).rejects.toMatchObject({
      status: 415,
      message: 'Send multipart/form-data, not "application/json"',
    })
    const zipped = await requestOf([form], { headers: { 'Content-Encoding': 'gzip' } })
    await expect(readAll(zipped)).rejects.toMatchObject({ status: 415 })
  })

  it('works from memory when the body was read first', async () => {
    const request = await requestOf([...form])
    await request.body()
    expect(await readAll(request)).toEqual(parts)
    expect(await textOf(request.stream())).toBe(form)
    expect(await request.text()).toBe(form)
  })
})

describe('stream()', () => {
  it('gives the bytes once', async () => {
    const request = await requestOf(['ab', 'c'])
    expect(await textOf(request.stream())).toBe('abc')
    const message = 'The body was streamed by stream() or parts(), and cannot be read again'
    await expect(request.body()).rejects.toThrow(message)
    expect(() => request.stream()).toThrow(message)
  })

  it('is empty when there is no body', async () => {
    expect(await textOf((await requestOf(undefined)).stream())).toBe('')
  })

  it('refuses a declared length at once, and any other body at the limit', async () => {
    const limits = { bodySize: 2 }
    const declared = await requestOf(['abc'], { limits, headers: { 'Content-Length': '3' } })
    expect(() => declared.stream()).toThrow('past the bodySize limit of 2')
    const chunked = await requestOf(['ab', 'c'], { limits })
    await expect(chunked.stream().pipeTo(new WritableStream())).rejects.toMatchObject({
      status: 413,
    })
  })
})

it('puts a body together from thousands of single bytes', async () => {
  const text = '0123456789'.repeat(1000)
  expect(await (await requestOf([...text])).text()).toBe(text)
})
