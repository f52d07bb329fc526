import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ask, digitsFile } from './requests.ts'

const range = (Range, source = digitsFile()) => ask(source, { headers: { Range } })

describe('one range', () => {
  it.each([
    ['bytes=0-0', '0', '0-0'],
    ['bytes=2-4', '234', '2-4'],
    ['bytes=7-', '789', '7-9'],
    ['bytes=-3', '789', '7-9'],
    ['bytes=8-99', '89', '8-9'],
    ['bytes=-99', '0123456789', '0-9'],
    [`bytes=9-${'9'.repeat(400)}`, '9', '9-9'],
    ['BYTES=2-4', '234', '2-4'],
    ['bytes=, 2-4 ,', '234', '2-4'],
    ['bytes=2-4,50-60', '234', '2-4'],
    ['bytes=4-6,2-4', '23456', '2-6'],
    ['bytes=2-3,4-5', '2345', '2-5'],
    [`bytes=${'0-,'.repeat(1000)}`, '0123456789', '0-9'],
  ])('answers case %# with a 206', async (header, body, span) => {
    const response = await range(header)
    expect(response.status).toBe(206)
    expect(response.headers.get('Content-Range')).toBe(`bytes ${span}/10`)
    expect(response.headers.get('Content-Length')).toBe(`${body.length}`)
    expect(await response.text()).toBe(body)
  })

  it('reads only the bytes asked for, and says what it served', async () => {
    const file = digitsFile()
    const response = await range('bytes=2-4', file)
    await response.text()
    expect(file.read.mock.calls).toEqual([[{ offset: 2, length: 3 }]])
    expect(response.served).toEqual({
      status: 206,
      offset: 2,
      length: 3,
      ranges: [{ offset: 2, length: 3 }],
      size: 10,
      filename: 'digits.txt',
      offloaded: false,
    })
  })

  it.each(['bytes=10-', 'bytes=10-20,30-', 'bytes=-0', `bytes=${'9'.repeat(30)}-`])(
    'answers %s with a 416, reads nothing and closes the source',
    async (header) => {
      const file = digitsFile()
      const response = await range(header, file)
      expect(response.headers.get('Content-Range')).toBe('bytes */10')
      expect(response.headers.get('Content-Disposition')).toBeNull()
      expect(await response.json()).toMatchObject({ status: 416, code: 'range_not_satisfiable' })
      expect(file.read).not.toHaveBeenCalled()
      expect(file.close).toHaveBeenCalledOnce()
    },
  )

  it.each([
    '',
    'bytes',
    'bytes=',
    'bytes=-',
    'bytes=5-2',
    'bytes=a-b',
    'bytes=1-2,x',
    'bytes=1.5-2',
    'bytes=1 - 2',
    'items=0-1',
  ])('ignores "%s"', async (header) => {
    const response = await range(header)
    expect([response.status, await response.text()]).toEqual([200, '0123456789'])
  })

  it.each(['HEAD', 'POST'])('ignores a range on %s', async (method) => {
    const response = await ask(digitsFile(), { method, headers: { Range: 'bytes=2-4' } })
    expect([response.status, response.headers.get('Content-Length')]).toEqual([200, '10'])
  })

  it.each([
    ['', 200],
    ['bytes=-5', 200],
    ['bytes=0-', 416],
  ])('answers "%s" on an empty file with %i', async (header, status) => {
    const file = digitsFile({ size: 0 })
    const response = await range(header, file)
    await response.text()
    expect(response.status).toBe(status)
    expect(file.read).not.toHaveBeenCalled()
  })
})

describe('several ranges', () => {
  it('sends them merged, in the order asked for, as multipart/byteranges', async () => {
    const response = await range('bytes=-2,0-1,1-2')
    const [, boundary] = /^multipart\/byteranges; boundary=(.+)/.exec(
      response.headers.get('Content-Type'),
    )
    const part = (span, bytes) =>
      `--${boundary}\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Range: bytes ${span}/10\r\n\r\n${bytes}\r\n`
    const body = `${part('8-9', '89')}${part('0-2', '012')}--${boundary}--\r\n`
    expect(await response.text()).toBe(body)
    expect(response.headers.get('Content-Length')).toBe(`${body.length}`)
    expect(response.headers.get('Content-Range')).toBeNull()
    expect(response.served).toMatchObject({ status: 206, offset: 8, length: 5 })
  })

  it.each([
    [16, 206],
    [17, 200],
  ])('answers %i of them with %i', async (count, status) => {
    const specs = Array.from({ length: count }, (_, index) => `${index * 2}-${index * 2}`)
    expect((await range(`bytes=${specs}`, 'x'.repeat(100))).status).toBe(status)
  })

  it('sends an encoded file whole', async () => {
    expect((await range('bytes=0-1,5-6', digitsFile({ encoding: 'gzip' }))).status).toBe(200)
  })
})

describe('any Range header', () => {
  it('gives exactly the bytes that a naive model selects', async () => {
    const position = fc.nat(13)
    const spec = fc.oneof(
      fc.tuple(position, position).map(([a, n]) => [`${a}-${a + n}`, (i) => i >= a && i <= a + n]),
      position.map((a) => [`${a}-`, (i) => i >= a]),
      position.map((n) => [`-${n}`, (i) => i >= 10 - n]),
    )
    const property = fc.asyncProperty(
      fc.array(spec, { minLength: 1, maxLength: 4 }),
      async (specs) => {
        const wanted = [...'0123456789'].filter((_, i) => specs.some(([, has]) => has(i)))
        const response = await range(`bytes=${specs.map(([text]) => text)}`)
        expect(response.status).toBe(wanted.length ? 206 : 416)
        if (!wanted.length) return
        const body = await response.text()
        expect(response.headers.get('Content-Length')).toBe(`${body.length}`)
        expect([...body.match(/^\d+$/gm).join('')].sort()).toEqual(wanted)
      },
    )
    await fc.assert(property, { seed: 6, numRuns: 300 })
  })

  it('gives a 200, a 206 or a 416', async () => {
    const unit = fc.constantFrom('0', '7', '-', '-', ',', ' ', '=', 'e', '9'.repeat(320))
    const property = fc.asyncProperty(fc.string({ unit }), async (text) => {
      const response = await range(`bytes=${text}`)
      await response.text()
      expect([200, 206, 416]).toContain(response.status)
    })
    await fc.assert(property, { seed: 6, numRuns: 500 })
  })
})
