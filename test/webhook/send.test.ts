import * as dunder from 'dunder/webhook'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { mac, otherSecret, receiver, secret, setClock, url, verdict } from './support.ts'

const { discord, github, hmac, isPublicUrl, linear, standard, stripe, twilio } = dunder
const { sendWebhook, signWebhook, verifyWebhook } = dunder
const scheme = hmac()
const send = (to, options) => sendWebhook(to, { scheme: standard, secret, backoff: 0, ...options })
const statuses = (...codes) =>
  receiver((response, count) => response.writeHead(codes[count] ?? codes.at(-1)).end())

describe('what is sent', async () => {
  const keys = await dunder.generateKeyPair()
  const schemes = [scheme, ...Object.values(dunder).filter((value) => value.signature)]
  const ways = [{}, { method: 'GET' }, { as: 'query' }, { as: 'form' }, { as: 'multipart' }]

  it.each(schemes)('verifies as $name in each form', async (scheme) => {
    const { url, seen } = await receiver()
    const payload = { name: "Zoë & O'Neil +1%", lines: [{ sku: 'a' }, { sku: 'b' }] }
    const [signing, verifying] = scheme === discord ? [keys.privateKey, keys.publicKey] : []
    const event = scheme.event && '2'
    for (const way of ways) {
      const options = { scheme, secret: signing ?? secret, event, payload, ...way }
      const { id } = await send(`${url}?tenant=7#part`, options)
      const rules = { scheme, secret: verifying ?? secret, tolerance: scheme.timestamp && 60 }
      const webhook = await verifyWebhook(seen.at(-1).toRequest(), rules)
      expect(webhook).toMatchObject({ event, id, payload })
    }
  })

  it('has the envelope, method and headers, and the result has its signature', async () => {
    const { url, seen } = await receiver()
    const options = { scheme, method: 'put', headers: { 'X-Token': 't' }, event: 'a.b', id: 'i1' }
    const result = await send(url, { ...options, payload: { id: 42 } })
    const body = '{"_data":{"id":42},"_hook":{"app.webhook.signable":1,"app.webhook.event":"a.b"}}'
    expect(seen[0].body.toString()).toBe(body)
    expect(seen[0]).toMatchObject({
      method: 'PUT',
      headers: { 'x-token': 't', 'x-signature': mac(body), 'content-type': 'application/json' },
    })
    expect(result).toMatchObject({ ok: true, id: 'i1', signature: mac(body), retryable: false })
    expect(await result.response.text()).toBe('thanks')
  })

  it.each([
    [{ payload: '{ "n": 12345678901234567890 }' }, '{ "n": 12345678901234567890 }', 'json'],
    [{ payload: '{ "type": "a" }', event: 'a' }, '{ "type": "a" }', 'json'],
    [{ payload: 'plain' }, 'plain', 'text/plain'],
    [{ payload: '<a/>', headers: { 'Content-Type': 'text/xml' } }, '<a/>', 'text/xml'],
    [{ payload: new Uint8Array([65]) }, 'A', 'octet-stream'],
    [{ payload: 'a=1', as: 'form' }, 'a=1', 'urlencoded'],
    [
      { payload: { a: null, b: undefined, c: new Date(0) }, as: 'form' },
      /^a=&c=1970/,
      'urlencoded',
    ],
    [{ payload: { n: 1 }, event: 'a' }, '{"n":1,"type":"a"}', 'json'],
    [{ payload: [1], event: 'a' }, '{"data":[1],"type":"a"}', 'json'],
    [{ payload: 'plain', event: 'a' }, '{"data":"plain","type":"a"}', 'json'],
  ])('writes payload %#', async (options, body, type) => {
    const request = await signWebhook(url, { scheme: standard, secret, ...options })
    expect(request.headers.get('Content-Type')).toContain(type)
    expect(await request.text()).toEqual(body.test ? expect.stringMatching(body) : body)
  })

  it('signs a query as the URL spells it', async () => {
    const options = { scheme, secret, method: 'GET', payload: "q=é '" }
    const request = await signWebhook(`${url}?t=1`, options)
    expect(request.url).toBe(`${url}?t=1&q=%C3%A9%20%27`)
    expect(request.headers.get('X-Signature')).toBe(mac('t=1&q=%C3%A9%20%27'))
    expect(await verdict(new Request(`${request.url}&admin=1`, request), { scheme })).toBe(
      '401 webhook_signature_invalid',
    )
  })

  it('carries files in multipart', async () => {
    const payload = { pdf: new File([new Uint8Array([0xff, 0])], 'a.pdf') }
    const request = await signWebhook(url, { scheme, secret, event: 'a', payload, as: 'multipart' })
    const { pdf } = (await verifyWebhook(request, { scheme, secret })).payload
    expect([pdf.name, ...new Uint8Array(await pdf.arrayBuffer())]).toEqual(['a.pdf', 0xff, 0])
  })

  it('signs with the first secret where the header holds one signature', async () => {
    const request = await signWebhook(url, { scheme, secret: [secret, otherSecret] })
    expect(request.headers.get('X-Signature')).toBe(mac('{}'))
  })

  it("keeps the payload's own id and time, and leaves the caller's object alone", async () => {
    const payload = Object.freeze({ id: 'evt_1', webhookTimestamp: 5 })
    const fetch = async (request) => new Response(await request.text())
    expect((await send(url, { scheme: stripe, event: 'a', payload, fetch })).id).toBe('evt_1')
    const { response } = await send(url, { scheme: linear, payload, fetch })
    expect(await response.json()).toEqual({ id: 'evt_1', webhookTimestamp: 5 })
  })

  it('nests a form 32 levels deep, and no deeper', async () => {
    const nested = (levels) => (levels ? { a: nested(levels - 1) } : 'x')
    const sign = (levels) =>
      signWebhook(url, { scheme, secret, payload: nested(levels), as: 'form' })
    expect((await verifyWebhook(await sign(32), { scheme, secret })).payload).toEqual(nested(32))
    await expect(sign(33)).rejects.toThrow('more than 32 levels')
  })

  const circular = {}
  circular.self = circular
  it.each([
    [{ to: '/relative' }, 'must be absolute'],
    [{ to: 'ftp://app.example/' }, 'https or http'],
    [{ to: 'https://a:b@app.example/' }, 'cannot hold credentials'],
    [{ secret: '' }, 'missing or empty'],
    [{ secret: Array(9).fill(secret) }, 'at most 8 secrets'],
    [{ scheme: discord }, 'a private key of 64 hex digits'],
    [{ scheme: discord, event: 'ping' }, 'is a number'],
    [{ scheme: twilio, event: 'a' }, 'has no event'],
    [{ scheme: github, event: 'a\r\nX-Other: 1' }, 'printable ASCII'],
    [{ event: 'a', payload: { type: 'credit' } }, 'uses for something else'],
    [{ event: 'a', payload: new Uint8Array(1) }, 'bytes cannot take it'],
    [{ payload: { file: new Blob([]) } }, "as: 'multipart'"],
    [{ payload: 'text', as: 'multipart' }, 'must be an object'],
    [{ payload: circular, as: 'form' }, 'circular or more than 32 levels'],
    [{ method: 'GET', as: 'form' }, 'GET has no body'],
    [{ as: 'xml' }, 'use one of body'],
    [{ timestamp: 5 }, 'a valid Date'],
    [{ retries: -1 }, 'retries must be a number'],
    [{ timeout: 0 }, 'timeout must be a number above 0'],
    [{ timeout: 2 ** 31 }, 'timeout must be a number'],
  ])('throws before sending for mistake %#', async ({ to = url, ...mistake }, message) => {
    const fetch = vi.fn()
    await expect(send(to, { fetch, ...mistake })).rejects.toThrow(message)
    expect(fetch).not.toHaveBeenCalled()
  })
})

describe('attempts', () => {
  it('keeps the id and renews the time on each', async () => {
    setClock(1000)
    const { url, seen } = await receiver((response, count) => {
      vi.setSystemTime(Date.now() + 7000)
      response.writeHead([503, 429, 204][count]).end()
    })
    const { ok, id, attempts, signature } = await send(url)
    expect([ok, ...attempts.map(({ status }) => status)]).toEqual([true, 503, 429, 204])
    expect(
      seen.map(({ headers }) => [headers['webhook-id'], headers['webhook-timestamp']]),
    ).toEqual([
      [id, '1000'],
      [id, '1007'],
      [id, '1014'],
    ])
    expect(id).toMatch(/^msg_[\da-f]{32}$/)
    expect(signature).toBe(seen[2].headers['webhook-signature'])
  })

  it.each([
    [500, 3],
    [408, 3],
    [409, 3],
    [400, 1],
    [401, 1],
    [410, 1],
  ])('meets a steady %i with %i', async (status, count) => {
    const { url, seen } = await statuses(status)
    expect(await send(url)).toMatchObject({ ok: false, retryable: count > 1, response: { status } })
    expect(seen).toHaveLength(count)
  })

  it('leaves the choice to retryIf', async () => {
    const { url } = await statuses(404, 500)
    const { attempts } = await send(url, { retries: 5, retryIf: ({ status }) => status === 404 })
    expect(attempts).toHaveLength(2)
  })

  it('does not follow a redirect', async () => {
    const elsewhere = await receiver()
    const { url } = await receiver((to) => to.writeHead(307, { Location: elsewhere.url }).end())
    expect(await send(url)).toMatchObject({ ok: false, attempts: [{ status: 307 }] })
    expect(elsewhere.seen).toEqual([])
  })

  it('tries again after a dropped connection, with the same multipart bytes', async () => {
    const { url, seen } = await receiver((to, count) => (count ? to.end() : to.destroy()))
    const { attempts } = await send(url, { payload: { a: 1 }, as: 'multipart' })
    expect(attempts).toMatchObject([{ error: expect.any(Error) }, { status: 200 }])
    expect(seen[1].body).toEqual(seen[0].body)
  })

  it('gives up on a silent receiver, and on a fetch that ignores the signal', async () => {
    const { url } = await receiver(() => {})
    for (const fetch of [undefined, () => new Promise(() => {})]) {
      const { error, response, attempts } = await send(url, { timeout: 20, retries: 1, fetch })
      expect([error.name, response, attempts.length]).toEqual(['TimeoutError', undefined, 2])
    }
  })

  it('keeps 64 KiB of an endless answer, and hangs up', async () => {
    const closed = Promise.withResolvers()
    const { url } = await receiver((to) => to.on('close', closed.resolve).write('x'.repeat(65_537)))
    const { ok, response } = await send(url)
    expect([ok, (await response.text()).length]).toEqual([true, 65_536])
    await closed.promise
  })

  it('counts a 200 whose body stalls as delivered', async () => {
    const fetch = () => new Response(new ReadableStream())
    expect(await send(url, { fetch, timeout: 20 })).toMatchObject({ ok: true, attempts: [{}] })
  })

  it.each([
    ['an attempt', () => {}],
    ['a wait', (response) => response.writeHead(503, { 'Retry-After': '30' }).end()],
  ])('is cancelled during %s', async (_, answer) => {
    const { url, seen } = await receiver(answer)
    const controller = new AbortController()
    const retryIf = vi.fn(() => true)
    const sending = send(url, { signal: controller.signal, timeout: Infinity, retryIf })
    await vi.waitFor(
      () => expect(answer.length ? retryIf.mock.calls : seen).toHaveLength(1),
      30_000,
    )
    controller.abort(new Error('Shutting down'))
    await expect(sending).rejects.toThrow('Shutting down')
    expect(seen).toHaveLength(1)
  })

  it('sends nothing when cancelled beforehand', async () => {
    const fetch = vi.fn()
    await expect(send(url, { fetch, signal: AbortSignal.abort('no') })).rejects.toBe('no')
    expect(fetch).not.toHaveBeenCalled()
  })
})

describe('waits', () => {
  /** Runs against a mock that always fails, with each wait noted and skipped. */
  async function waitsOf(options, headers, random = 0) {
    const waits = []
    vi.spyOn(Math, 'random').mockReturnValue(random)
    vi.stubGlobal(
      'setTimeout',
      (run, milliseconds) => waits.push(milliseconds) && setImmediate(run),
    )
    onTestFinished(() => void vi.unstubAllGlobals().restoreAllMocks())
    const fetch = () => new Response(null, { status: 503, headers })
    return {
      waits,
      ...(await send(url, { fetch, timeout: Infinity, backoff: undefined, ...options })),
    }
  }

  it.each([
    [0, [250, 500, 1000, 1500]],
    [1, [500, 1000, 2000, 3000]],
  ])('double up to maxDelay, with jitter at %i', async (random, waits) => {
    expect((await waitsOf({ retries: 4, maxDelay: 3000 }, {}, random)).waits).toEqual(waits)
  })

  it.each([
    ['30', [30_000], 30],
    ['Thu, 01 Jan 1970 00:00:12 GMT', [2000], 2],
    ['Thu, 01 Jan 1970 00:00:01 GMT', [250], 0],
    ['-1', [250], undefined],
    ['soon GMT', [250], undefined],
    ['31', [], 31],
    ['9'.repeat(400), [], 2_147_483_647],
  ])('follow Retry-After %#', async (value, waits, retryAfter) => {
    setClock(10)
    const result = await waitsOf({ retries: 1 }, { 'Retry-After': value })
    expect(result).toMatchObject({ waits, retryAfter, retryable: true })
  })
})

describe('isPublicUrl', () => {
  it.each([
    'https://a.example/x?y',
    'https://a.example.:443',
    'https://1.1.1.1',
    'https://[2606:4700::1]',
  ])('accepts %s', (url) => expect(isPublicUrl(url)).toBe(true))

  it.each([
    'nonsense',
    'http://a.example',
    'https://a.example:8443',
    'https://me@a.example',
    'https://localhost.',
    'https://localhost..',
    'https://app.localhost',
    'https://db.internal',
    'https://intranet',
    'https://127.1',
    'https://0x7f000001',
    'https://0.0.0.0',
    'https://10.0.0.1',
    'https://169.254.0.1',
    'https://[::1]',
    'https://[::10.0.0.1]',
    'https://[::ffff:10.0.0.1]',
    'https://[64:ff9b::a00:1]',
    'https://[fd00::1]',
  ])('refuses %s', (url) => expect(isPublicUrl(url)).toBe(false))
})

it('generates a different secret of 32 bytes each time', () => {
  expect(dunder.generateSecret()).toMatch(/^whsec_[A-Za-z\d+/]{43}=$/)
  expect(dunder.generateSecret()).not.toBe(dunder.generateSecret())
})
