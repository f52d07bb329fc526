import { HttpController, HttpError, NotFoundError, ServiceUnavailableError } from 'dunder'
import fc from 'fast-check'
import { HTTPException } from 'hono/http-exception'
import { describe, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'

const throwing = async (thrown, headers = {}, log = () => {}) => {
  class Route extends HttpController {
    get() {
      throw thrown
    }
  }
  return appOf({ '/': Route }, { log }).request('/', { headers })
}

const bare500 = {
  type: 'about:blank',
  title: 'Internal Server Error',
  status: 500,
  code: 'internal_server_error',
  detail: 'Internal Server Error',
}

describe('a problem document', () => {
  it('has the members and headers, but not the cause; members cannot displace its own', async () => {
    const response = await throwing(
      new HttpError(409, 'Paid already', {
        code: 'paid',
        headers: { 'Retry-After': '5' },
        members: { invoice: 7, status: 200 },
        cause: 'secret',
      }),
    )
    expect(Object.fromEntries(response.headers)).toEqual({
      'content-type': 'application/problem+json',
      'retry-after': '5',
      vary: 'Accept',
    })
    expect(await response.text()).toBe(
      '{"type":"about:blank","title":"Conflict","status":409,"code":"paid","detail":"Paid already","invoice":7}',
    )
  })

  it.each([
    ['undefined', undefined],
    ['null', null],
    ['a symbol', Symbol('secret')],
    ['an object with a status', { status: 404, message: 'secret' }],
    ['an error with a status', Object.assign(new Error('secret'), { status: 404 })],
    ["another library's error", Object.assign(new Error('secret'), { getResponse: () => ({}) })],
    ['members that JSON cannot hold', new NotFoundError('a', { members: { id: 1n } })],
    ['a header that cannot be sent', new NotFoundError('a', { headers: { A: 'a\nb' } })],
  ])('is a bare, logged 500 for %s', async (_, thrown) => {
    const log = vi.fn()
    expect(await (await throwing(thrown, {}, log)).json()).toEqual(bare500)
    expect(log.mock.calls.map(([message]) => message)).toEqual(['GET / failed'])
  })

  it('is not logged for a 4xx', async () => {
    const log = vi.fn()
    await throwing(new NotFoundError(), {}, log)
    expect(log).not.toHaveBeenCalled()
  })

  it('is logged for a 5xx that has a cause, which would otherwise be lost', async () => {
    const log = vi.fn()
    await throwing(new ServiceUnavailableError('Down', { cause: new Error('refused') }), {}, log)
    expect(log).toHaveBeenCalledTimes(1)
  })
})

describe("Hono's HTTPException", () => {
  it('is sent with its own response when it has one', async () => {
    const res = new Response('Who?', { headers: { 'WWW-Authenticate': 'Basic' } })
    const response = await throwing(new HTTPException(401, { res }))
    expect([response.status, response.headers.get('WWW-Authenticate')]).toEqual([401, 'Basic'])
    expect(await response.text()).toBe('Who?')
  })

  it('can stand for a redirect', async () => {
    const res = new Response(null, { headers: { Location: '/login' } })
    const { status, headers } = await throwing(new HTTPException(302, { res }))
    expect([status, headers.get('Location')]).toEqual([302, '/login'])
  })
})

describe('an error page', () => {
  const isPage = async (Accept) =>
    (await throwing(new NotFoundError(), { Accept })).headers.get('Content-Type').includes('html')

  it.each([
    ['text/html', true],
    ['TEXT/HTML', true],
    ['text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', true],
    ['application/json;q=0.5, text/html', true],
    ['*/*', false],
    ['application/json, text/html', false],
    ['text/html;q=0.5, application/problem+json', false],
    ['text/html;q=0.1, */*', false],
    ['text/html;q=0', false],
  ])('is chosen for Accept: %s: %s', async (accept, expected) => {
    expect(await isPage(accept)).toBe(expected)
  })

  it('escapes the message and the members', async () => {
    const error = new NotFoundError('<x>&', { members: { '<x>': { '<x>': '</pre><x>' } } })
    const page = await (await throwing(error, { Accept: 'text/html' })).text()
    expect(page).toContain('<p>&lt;x&gt;&amp;</p>')
    expect(page).not.toContain('<x>')
  })

  it('keeps the status whatever Accept holds', async () => {
    const piece = fc.constantFrom('text/html', 'json', '*/*', ';q=', ',', '.', '1', '0', ' ', '"')
    const accept = fc.oneof(fc.string({ unit: piece }), fc.string())
    await fc.assert(
      fc.asyncProperty(accept, async (Accept) => {
        expect((await throwing(new NotFoundError(), { Accept })).status).toBe(404)
      }),
      { seed: 9457, numRuns: 300 },
    )
  })
})
