import { inspect } from 'node:util'
import { HttpController } from 'dunder'
import { Detector, redact, redactLog } from 'dunder/cloak'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { appOf } from '../support/app.ts'

function logged(error, options) {
  const log = vi.fn()
  redactLog(log, options)('failed', error)
  return log.mock.calls[0][1]
}

describe('redact', () => {
  it.each([
    ['/users/ada%40example.com/a%20b%0A', '/users/[EMAIL]/a%20b%0A'],
    ['/to/j%C3%B6rg%40example.com', '/to/[EMAIL]'],
    ['?next=%2F%3Fto%3Dada%2540example.com', '?next=%2F%3Fto%3D[EMAIL]'],
    ['/cards/4242%204242%204242%204242', '/cards/[CARD]'],
    ['?card=4242+4242+4242+4242&tel=%2B1+202+555+0143', '?card=[CARD]&tel=[PHONE]'],
    ['/users/7/2025550143 /%E0%A4%A/100%', '/users/7/[PHONE] /%E0%A4%A/100%'],
  ])('turns %s into %s', (text, expected) => expect(redact(text)).toBe(expected))

  it('takes detectors and filters', () => {
    const options = { detectors: Detector.ip(), filter: ({ match }) => match !== '127.0.0.1' }
    expect(redact('127.0.0.1 192.0.2.1 a@example.com', options)).toBe(
      '127.0.0.1 [IP] a@example.com',
    )
    expect(() => redact('text', [Detector.ip()])).toThrow('{ detectors }')
  })
})

describe('redactLog', () => {
  it("cleans an app's error log, and leaves the error as it was", async () => {
    const thrown = new TypeError('No account for ada@example.com')
    class User extends HttpController {
      get() {
        throw thrown
      }
    }
    const log = vi.fn()
    await appOf({ '/users/__': User }, { log: redactLog(log) }).request('/users/ada%40example.com')
    const [[message, error]] = log.mock.calls
    expect(message).toBe('GET /users/[EMAIL] failed')
    expect(error).toBeInstanceOf(Error)
    expect(error.name).toBe('TypeError')
    expect(error.stack).toMatch(/^TypeError: No account for \[EMAIL\]\n +at .*log\.test\.ts:\d+/)
    expect(thrown.message).toBe('No account for ada@example.com')
  })

  it('cleans causes, aggregated errors and attached data', () => {
    const cause = new AggregateError([new DOMException('192.0.2.1 is down'), 'bo@example.com'])
    const error = Object.assign(new Error('Declined', { cause }), {
      code: 402,
      card: 4242424242424242,
      user: { ssn: '078051120', 'ada@example.com': new Set(['202-555-0143']) },
      url: new URL('https://example.com/?to=ada%40example.com'),
      headers: new Headers({ From: 'ada@example.com' }),
      body: Buffer.from('ada@example.com'),
      request: new Request('https://example.com/ada@example.com'),
    })
    const copy = logged(error)
    expect({ ...copy }).toEqual({
      code: 402,
      card: '[CARD]',
      user: { ssn: '[SSN]', '[EMAIL]': ['[PHONE]'] },
      url: 'https://example.com/?to=[EMAIL]',
      headers: { from: '[EMAIL]' },
      body: '[15 bytes]',
      request: {},
    })
    expect(copy.cause.errors).toMatchObject([{ message: '[IP] is down' }, '[EMAIL]'])
    expect(inspect(copy, { depth: null, showHidden: true })).not.toMatch(/ada|bo@|192\.0/)
  })

  it('survives cycles, getters that throw and detectors that throw', () => {
    const data = {
      trap: {
        get value() {
          throw new Error('No')
        },
      },
    }
    data.self = data
    expect(logged(data)).toEqual({ trap: '[unreadable]', self: '[circular]' })
    expect(logged('ada@example.com', { detectors: Detector.using(() => null.x) })).toBe(
      '[withheld: a detector or filter threw]',
    )
  })

  it('copies up to 16 levels and 10,000 values', () => {
    const nested = (depth, core) => `${'['.repeat(depth)}${core}${']'.repeat(depth)}`
    expect(JSON.stringify(logged(JSON.parse(nested(17, 1))))).toBe(nested(16, '"[omitted]"'))
    expect(logged(Array(10_001).fill(true)).slice(9998)).toEqual([true, '[omitted]'])
  })

  it('writes to the console by default', () => {
    onTestFinished(() => vi.restoreAllMocks())
    const [log, error] = ['log', 'error'].map((name) => vi.spyOn(console, name).mockReturnValue())
    redactLog()('GET /%c3 ada@example.com')
    redactLog()('failed', 'ada@example.com')
    expect(log.mock.calls).toEqual([['%s', 'GET /%c3 [EMAIL]']])
    expect(error.mock.calls).toEqual([['%s', 'failed', '[EMAIL]']])
  })
})
