import * as dunder from 'dunder/webhook'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { typeCheck } from '../support/types.ts'
import { mac, otherSecret, post, secret, setClock, signed, url, verdict } from './support.ts'

const { checkWebhook, discord, github, hmac, paddle, signWebhook, standard, stripe } = dunder
const { verifyWebhook } = dunder
const scheme = hmac()
const formType = 'application/x-www-form-urlencoded'
const read = (request, options) => verifyWebhook(request, { scheme, secret, ...options })

describe('hmac', () => {
  it('opens the envelope', async () => {
    const body = '{"_data":{"id":42},"_hook":{"app.webhook.event":"user.registered"}}'
    const { event, payload } = await read(signed(body))
    expect([event, payload]).toEqual(['user.registered', { id: 42 }])
  })

  it.each([
    ['event', '{"event":"paid"}'],
    [['meta', 'kind'], '{"meta":{"kind":"paid"}}'],
  ])('reads the event from the field %j', async (eventField, body) => {
    const { event, payload } = await read(signed(body), { scheme: hmac({ eventField }) })
    expect([event, payload]).toEqual(['paid', JSON.parse(body)])
  })

  it.each([
    ['SHA-1', 'sha1'],
    ['sha256', 'sha256'],
    ['SHA-384', 'sha384'],
    ['sha512', 'sha512'],
  ])('takes the algorithm %s, with a header, prefix and encoding', async (algorithm, hash) => {
    const request = post('{}', { 'X-Mine': `v=${mac('{}', { hash, encoding: 'base64' })}` })
    const own = hmac({ header: 'X-Mine', algorithm, prefix: 'v=', encoding: 'base64' })
    expect(await verdict(request, { scheme: own })).toBe('ok')
  })
})

describe('signatures', () => {
  const now = 1_800_000_000
  const good = `v1=${mac(`${now}.{}`)}`
  const wrong = `v1=${mac('other')}`

  it.each([
    ['ok', `t=${now},${good}`],
    ['ok', `v1=${mac(`${now}.{}`).toUpperCase()}, t=${now}`],
    ['ok', `t=${now},v1=zz,${good}`],
    ['ok', `t=${now},${`${wrong},`.repeat(7)}${good}`],
    ['401 webhook_signature_malformed', `t=${now},${`${wrong},`.repeat(8)}${good}`],
    ['401 webhook_signature_missing', ''],
    ['401 webhook_signature_missing', good],
    ['401 webhook_signature_malformed', `t=${now}`],
    ['401 webhook_signature_malformed', `t=${now},v1=`],
    ['401 webhook_signature_malformed', `t=${now},${good.slice(0, -2)}`],
    ['401 webhook_signature_malformed', `t=${now},${good}00`],
    ['401 webhook_signature_malformed', `t=${now},v1=${'g'.repeat(64)}`],
    ['401 webhook_signature_malformed', `t=1e9,${good}`],
    ['401 webhook_signature_malformed', `t=${'9'.repeat(400)},${good}`],
    ['401 webhook_signature_invalid', `t=${now},${wrong}`],
    ['401 webhook_signature_invalid', `t=${now + 1},${good}`],
  ])('gives %s for header %#', async (expected, header) => {
    setClock(now)
    expect(await verdict(post('{}', { 'Stripe-Signature': header }), { scheme: stripe })).toBe(
      expected,
    )
  })

  it.each([
    [stripe, undefined, 300],
    [standard, undefined, 300],
    [paddle, undefined, 5],
    [stripe, 10, 10],
    [stripe, 0, 0],
  ])('holds scheme %# to its tolerance, either way', async (scheme, tolerance, limit) => {
    setClock(now + 0.9)
    const offBy = (seconds) =>
      verdict(signWebhook(url, { scheme, secret, timestamp: new Date((now + seconds) * 1000) }), {
        scheme,
        tolerance,
      })
    const late = '401 webhook_timestamp_out_of_range'
    const verdicts = await Promise.all([-limit - 1, -limit, limit, limit + 1].map(offBy))
    expect(verdicts).toEqual([late, 'ok', 'ok', late])
  })

  it('accepts any of several secrets, and none that has been withdrawn', async () => {
    expect(await verdict(signed('{}'), { scheme, secret: [otherSecret, secret] })).toBe('ok')
    expect(await verdict(signed('{}'), { scheme, secret: [otherSecret] })).toBe(
      '401 webhook_signature_invalid',
    )
  })

  it('keeps the secrets of many tenants apart', async () => {
    for (const tenant of [...Array(70).keys(), 0]) {
      const request = () => post('{}', { 'X-Signature': mac('{}', { key: `s${tenant}` }) })
      expect(await verdict(request(), { scheme, secret: `s${tenant}` })).toBe('ok')
      expect(await verdict(request(), { scheme, secret: `s${tenant + 1}` })).not.toBe('ok')
    }
  })

  it('verifies and signs with a scheme of your own', async () => {
    setClock(now)
    const acme = {
      name: 'acme',
      signature: { header: 'Acme-Signature', prefix: 'v1=' },
      timestamp: { header: 'Acme-Time' },
      signed: ({ timestamp, url, body }) => [`${timestamp}|${url}|`, body],
      event: { field: 'kind' },
    }
    const request = await signWebhook(url, { scheme: acme, secret, event: 'ping' })
    expect(request.headers.get('Acme-Signature')).toBe(`v1=${mac(`${now}|${url}|{"kind":"ping"}`)}`)
    expect((await read(request, { scheme: acme })).event).toBe('ping')
  })
})

describe('bodies', () => {
  const latin1 = (text) => Buffer.from(text, 'latin1')

  it.each([
    ['a BOM', Buffer.from('\ufeff{"a":1}'), 'application/json', { a: 1 }],
    ['odd escapes', Buffer.from('{ "a":"\\u00E9\\/" }\r\n'), 'application/json', { a: 'é/' }],
    ['stray bytes', latin1('{"a":"é"}'), 'application/json', { a: '\ufffd' }],
    ['Latin-1', latin1('{"a":"é"}'), 'application/json; charset=iso-8859-1', { a: 'é' }],
    ['a +json type', Buffer.from('7'), 'application/cloudevents+json', 7],
    ['JSON sent as text', Buffer.from('[1]'), 'text/plain', [1]],
    ['a form', Buffer.from('a[b]=1+2&c=%E9%'), formType, { a: { b: '1 2' }, c: '\ufffd%' }],
    ['XML', Buffer.from('<a/>'), 'application/xml', '<a/>'],
    ['binary', Buffer.from([0x80, 0]), 'application/octet-stream', new Uint8Array([0x80, 0])],
    ['nothing', Buffer.alloc(0), 'application/json', {}],
  ])('verifies and reads %s', async (_, body, type, expected) => {
    const { payload, bytes } = await read(signed(body, { 'Content-Type': type }))
    expect(payload).toEqual(expected)
    expect([...bytes]).toEqual([...body])
  })

  it('does not read signed JSON as a form because the unsigned type says so', async () => {
    const request = signed('{"note":"&role=admin&"}', { 'Content-Type': formType })
    expect((await read(request)).payload).toEqual({ note: '&role=admin&' })
  })

  it('leaves the unsigned query out of a payload that came in the body', async () => {
    const request = post('{"a":1}', { 'X-Signature': mac('{"a":1}') }, `${url}?a=2&b=3`)
    expect((await read(request)).payload).toEqual({ a: 1 })
  })

  it('judges the signature before the syntax', async () => {
    expect(await verdict(signed('{'), { scheme })).toBe('400 malformed_input')
    expect(await verdict(signed('{', { 'X-Signature': mac('') }), { scheme })).toBe(
      '401 webhook_signature_invalid',
    )
  })

  it.each([
    [{ bodySize: 7 }, '{"a":1}', '{"a":12}', '413 limit_exceeded'],
    [{ depth: 2 }, '[[]]', '[[[]]]', '400 limit_exceeded'],
    [undefined, `[]${' '.repeat(10_485_758)}`, `[]${' '.repeat(10_485_759)}`, '413 limit_exceeded'],
  ])('keeps to the limits %j', async (limits, within, past, refusal) => {
    expect(await verdict(signed(within), { scheme, limits })).toBe('ok')
    expect(await verdict(signed(past), { scheme, limits })).toBe(refusal)
  })
})

describe('events and schemas', () => {
  const push = (event, payload) => signWebhook(url, { scheme: github, secret, event, payload })

  it.each([
    ['push', ['push', 'ping'], 'ok'],
    ['push', 'push', 'ok'],
    ['pus', 'push', '422 webhook_event_not_accepted'],
    [undefined, ['push'], '422 webhook_event_not_accepted'],
    [undefined, undefined, 'ok'],
  ])('judges the event %s against %j', async (event, events, expected) => {
    expect(await verdict(push(event), { scheme: github, events })).toBe(expected)
  })

  it("gives the schema's output, or its complaints", async () => {
    const options = { scheme: github, secret, schema: z.object({ n: z.coerce.number() }) }
    expect(await checkWebhook(await push('a', { n: '5' }), options)).toMatchObject({
      ok: true,
      payload: { n: 5 },
    })
    expect(await checkWebhook(await push('a', { n: 'x' }), options)).toMatchObject({
      ok: false,
      error: { status: 422, code: 'validation_failed', errors: { n: [expect.any(String)] } },
    })
  })

  it('types the event and the payload', () => {
    expect(typeCheck('test/webhook/types.ts')).toBe('')
  })
})

describe('senders', () => {
  const office = { allowAddresses: ['192.0.2.0/24', '2001:db8::/32'], blockAddresses: '192.0.2.9' }

  it.each([
    ['192.0.2.1', office, true],
    ['::ffff:192.0.2.1', office, true],
    ['2001:db8::1', office, true],
    ['192.0.2.9', office, false],
    ['192.0.3.1', office, false],
    ['nonsense', office, false],
    [undefined, office, false],
    ['192.0.3.1', { blockAddresses: ['192.0.2.0/24'] }, true],
    [undefined, { blockAddresses: ['192.0.2.0/24'] }, false],
    ['192.0.2.1', { allowAddresses: [] }, false],
  ])('judges the address %s against %j', async (ip, lists, isAllowed) => {
    const request = signed('{}', { 'X-Forwarded-For': '192.0.2.1' })
    expect(await verdict(request, { scheme, ip, ...lists })).toBe(
      isAllowed ? 'ok' : '403 webhook_address_forbidden',
    )
  })

  it.each([
    ['https://a.example', { allowOrigins: 'https://A.example/' }, true],
    ['http://a.example', { allowOrigins: 'https://a.example' }, false],
    ['http://a.example', { allowOrigins: 'a.example' }, true],
    ['https://a.example:8443', { allowOrigins: 'a.example' }, false],
    ['https://a.example.b.example', { allowOrigins: 'a.example' }, false],
    ['https://x.a.example', { allowOrigins: ['*.a.example'] }, true],
    ['https://xa.example', { allowOrigins: ['*.a.example'] }, false],
    ['https://app.example', { allowOrigins: [] }, true],
    ['null', { allowOrigins: 'a.example' }, false],
    ['https://b.example', { allowOrigins: ['*'] }, true],
    ['https://b.example', { allowEmptyOrigin: false }, true],
    [undefined, { allowOrigins: 'a.example' }, true],
    [undefined, { allowOrigins: '*', allowEmptyOrigin: false }, false],
  ])('judges the origin %s against %j', async (origin, rules, isAllowed) => {
    expect(await verdict(signed('{}', origin && { Origin: origin }), { scheme, ...rules })).toBe(
      isAllowed ? 'ok' : '403 webhook_origin_forbidden',
    )
  })
})

describe('mistakes in the options', () => {
  it.each([
    [{ secret: undefined }, 'missing or empty'],
    [{ secret: '' }, 'missing or empty'],
    [{ secret: [] }, 'missing or empty'],
    [{ secret: [secret, undefined] }, 'missing or empty'],
    [{ scheme: standard, secret: 'whsec_' }, 'not in the form of the standard scheme'],
    [{ scheme: standard, secret: 'not base64!' }, 'not in the form of the standard scheme'],
    [{ scheme: discord }, 'a public key of 64 hex digits'],
    [{ scheme: hmac }, 'such as github or hmac()'],
    [{ scheme: { ...github, algorithm: 'MD5' } }, 'use one of SHA-1'],
    [{ scheme: { ...github, timestamp: { header: 'T' } } }, 'does not sign its timestamp'],
    [{ events: [] }, 'events is empty'],
    [{ scheme: dunder.twilio, events: 'a' }, 'names no events'],
    [{ tolerance: 5 }, 'has no timestamp'],
    [{ scheme: stripe, tolerance: Number.NaN }, 'tolerance must be seconds'],
    [{ allowAddresses: '10.0.0.0/33' }, 'not an IP address or CIDR range'],
    [{ allowOrigins: 'https://a.example/path' }, 'allowOrigins has'],
    [{ schema: {} }, 'not a Standard Schema'],
    [{ store: {} }, 'use handleWebhook or webhook'],
  ])('throws, even from the check, for mistake %#', async (options, message) => {
    await expect(checkWebhook(post('{}'), { scheme, secret, ...options })).rejects.toThrow(message)
  })
})

describe('any input', async () => {
  const keys = await dunder.generateKeyPair()
  const schemes = [scheme, ...Object.values(dunder).filter((value) => value.signature)]
  const soup = (...bits) =>
    fc.array(fc.constantFrom(...bits), { maxLength: 12 }).map((a) => a.join(''))
  const settings = { seed: 6, numRuns: 600 }

  it("in a signature's headers gives a 401", async () => {
    const noise = soup(
      'v1',
      't',
      'ts',
      'h1',
      '=',
      ',',
      ';',
      ' ',
      '1',
      'é',
      '-',
      mac(''),
      'A'.repeat(43),
    )
    const property = fc.asyncProperty(
      fc.constantFrom(...schemes),
      fc.nat(),
      noise,
      async (scheme, index, value) => {
        const isKeyed = scheme === discord
        const request = await signWebhook(url, {
          scheme,
          secret: isKeyed ? keys.privateKey : secret,
        })
        const names = [...request.headers.keys()].filter((name) => /sig|hmac|time/.test(name))
        request.headers.set(names[index % names.length], value)
        const result = await verdict(request, { scheme, secret: isKeyed ? keys.publicKey : secret })
        expect(result).toMatch(/^401 webhook_signature_/)
      },
    )
    await fc.assert(property, settings)
  })

  it('in a signed body gives a payload or a 4xx', async () => {
    const text = soup(
      '{',
      '}',
      '[',
      ']',
      '"',
      ':',
      '_hook',
      '__proto__',
      '&',
      '=',
      '%',
      'ff',
      '--b\r\n',
    )
    const types = [
      'application/json',
      formType,
      'multipart/form-data; boundary=b',
      'a/b; charset=x',
    ]
    const property = fc.asyncProperty(
      fc.oneof(text, fc.uint8Array()),
      fc.constantFrom(...types),
      async (body, type) => {
        const result = await verdict(signed(body, { 'Content-Type': type }), { scheme })
        expect(result).toMatch(/^(?:ok|400 malformed_input)$/)
      },
    )
    await fc.assert(property, settings)
  })
})
