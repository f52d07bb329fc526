import { FileChangedError } from 'dunder/download'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { ask, digitsFile } from './requests.ts'

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

const bytes = (text) => new TextEncoder().encode(text)
const streamOf = (...chunks) => ReadableStream.from(chunks)

/** A stream that makes a byte whenever it is asked for one. */
function endless(pull = (controller) => controller.enqueue(bytes('x'))) {
  const spies = { pull: vi.fn(pull), cancel: vi.fn() }
  return { ...spies, stream: new ReadableStream(spies, { highWaterMark: 0 }) }
}

describe('sources', () => {
  it.each([
    ['a string, by its bytes', 'é2345'],
    ['an ArrayBuffer', bytes('012345').buffer],
    ['a view', new DataView(bytes('xx012345xx').buffer, 2, 6)],
    ['a Blob', new Blob(['012', '345'])],
    ['an opener', async () => digitsFile({ size: 6 })],
  ])('sends the end of %s', async (_, source) => {
    for (const options of [{}, { chunkSize: 2 }]) {
      const response = await ask(source, { headers: { Range: 'bytes=3-' }, ...options })
      expect(response.headers.get('Content-Range')).toBe('bytes 3-5/6')
      expect(await response.text()).toBe('345')
    }
  })

  it('takes a string that looks like a path as content', async () => {
    expect(await (await ask(import.meta.filename)).text()).toBe(import.meta.filename)
  })

  it('tags content by its hash', async () => {
    expect((await ask('abc')).headers.get('ETag')).toBe('"ba7816bf8f01cfea414140de5dae2223"')
  })

  it("takes a File's name and date", async () => {
    const { headers } = await ask(new File(['x'], 'a.csv', { lastModified: 1000 }))
    expect(headers.get('Content-Disposition')).toBe('attachment; filename="a.csv"')
    expect(headers.get('Last-Modified')).toBe('Thu, 01 Jan 1970 00:00:01 GMT')
  })

  it.each([undefined, 4])('sends a stream of size %s whole, whatever the range', async (size) => {
    const stream = streamOf(bytes('ab'), bytes(''), 'é')
    const response = await ask(stream, { size, headers: { Range: 'bytes=1-' } })
    expect(response.headers.get('Accept-Ranges')).toBe('none')
    expect(response.headers.get('Content-Length')).toBe(size ? '4' : null)
    expect([response.status, await response.text()]).toEqual([200, 'abé'])
  })

  it('cancels a stream unread for HEAD', async () => {
    const { stream, pull, cancel } = endless()
    await ask(stream, { method: 'HEAD' })
    expect(pull).not.toHaveBeenCalled()
    expect(cancel).toHaveBeenCalledOnce()
  })

  it('answers 404 when an opener finds nothing', async () => {
    const response = await ask(() => null)
    expect(await response.json()).toMatchObject({ status: 404, code: 'file_not_found' })
    expect(response.served.status).toBe(404)
  })

  it.each([{}, 42, Promise.resolve('x')])('rejects %o as a source', async (source) => {
    await expect(ask(source)).rejects.toThrow('download takes a string, bytes')
  })

  it('answers 503 when the file has changed before the first read', async () => {
    const file = digitsFile({ read: () => Promise.reject(new FileChangedError()) })
    const response = await ask(file)
    expect(await response.json()).toMatchObject({ status: 503, code: 'file_changed' })
    expect(file.close).toHaveBeenCalledOnce()
  })

  it.each([
    [['abc'], 'fewer'],
    [['abcde'], 'more'],
    [['abcd', 'e'], 'more'],
  ])('breaks off short of the length when %j is said to be 4 bytes', async (chunks, word) => {
    const onFinish = vi.fn()
    const response = await ask(streamOf(...chunks), { size: 4, onFinish })
    await expect(response.text()).rejects.toThrow(`gave ${word} bytes`)
    const [[transfer]] = onFinish.mock.calls
    expect(transfer).toMatchObject({ complete: false, error: expect.any(RangeError) })
    expect(transfer.sent).toBeLessThan(4)
  })
})

describe('pace', () => {
  it('reads no further than the client has', async () => {
    const { stream, pull } = endless()
    const reader = (await ask(stream)).body.getReader()
    await reader.read()
    await reader.read()
    await new Promise(setImmediate)
    expect(pull).toHaveBeenCalledTimes(2)
  })

  it('waits after each chunkSize bytes, however the source cuts them', async () => {
    vi.useFakeTimers({ now: 0 })
    const response = await ask(streamOf('a', 'bcdefgh'), { chunkSize: 3, delay: 100 })
    const arrivals = Array.fromAsync(
      response.body,
      (chunk) => `${Buffer.from(chunk)} ${Date.now()}`,
    )
    await vi.runAllTimersAsync()
    expect(await arrivals).toEqual(['a 0', 'bc 0', 'def 100', 'gh 200'])
  })
})

describe('ending', () => {
  it('closes, deletes and reports, in that order, after a complete send', async () => {
    const file = digitsFile()
    const [onFinish, waitUntil] = [vi.fn(), vi.fn()]
    const response = await ask(file, { deleteAfterSend: true, onFinish, waitUntil })
    expect(file.close).not.toHaveBeenCalled()
    await response.text()
    expect(file.close).toHaveBeenCalledBefore(file.delete)
    expect(file.delete).toHaveBeenCalledBefore(onFinish)
    expect(onFinish.mock.calls).toEqual([[{ ...response.served, sent: 10, complete: true }]])
    expect(waitUntil).toHaveBeenCalledWith(expect.any(Promise))
  })

  it.each([
    { method: 'HEAD' },
    { headers: { Range: 'bytes=1-' } },
    { headers: { 'If-None-Match': '*' } },
  ])('keeps the file after %j', async (request) => {
    const file = digitsFile()
    await (await ask(file, { ...request, deleteAfterSend: true })).text()
    expect(file.close).toHaveBeenCalledOnce()
    expect(file.delete).not.toHaveBeenCalled()
  })

  it('releases a source that is in the middle of a read when the client hangs up', async () => {
    const { stream, pull, cancel } = endless(() => new Promise(() => {}))
    const file = digitsFile({ read: () => stream })
    const onFinish = vi.fn()
    const reader = (await ask(file, { deleteAfterSend: true, onFinish })).body.getReader()
    reader.read()
    await vi.waitFor(() => expect(pull).toHaveBeenCalled())
    await reader.cancel()
    expect(cancel).toHaveBeenCalledOnce()
    expect(file.close).toHaveBeenCalledOnce()
    expect(file.delete).not.toHaveBeenCalled()
    expect(onFinish.mock.calls).toMatchObject([[{ sent: 0, complete: false }]])
  })

  it('releases a range that opens after the client has hung up', async () => {
    const { stream, cancel } = endless()
    const late = Promise.withResolvers()
    const file = digitsFile({ read: vi.fn(() => late.promise) })
    const reader = (await ask(file, { headers: { Range: 'bytes=0-1,5-6' } })).body.getReader()
    await reader.read()
    reader.read()
    await vi.waitFor(() => expect(file.read).toHaveBeenCalled())
    await reader.cancel()
    late.resolve(stream)
    await vi.waitFor(() => expect(cancel).toHaveBeenCalledOnce())
  })

  it('leaves no timer behind when the client hangs up during a delay', async () => {
    vi.useFakeTimers()
    const reader = (await ask(digitsFile(), { chunkSize: 1, delay: 1000 })).body.getReader()
    await reader.read()
    reader.read()
    await vi.advanceTimersByTimeAsync(1)
    expect(vi.getTimerCount()).toBe(1)
    await reader.cancel()
    expect(vi.getTimerCount()).toBe(0)
  })

  it('logs a failure to delete, and still completes', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    const error = new Error('read-only')
    const file = digitsFile({ delete: () => Promise.reject(error) })
    expect(await (await ask(file, { deleteAfterSend: true })).text()).toBe('0123456789')
    expect(log.mock.calls).toEqual([['download failed in delete()', error]])
  })
})
