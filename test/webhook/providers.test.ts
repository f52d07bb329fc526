import { generateKeyPairSync, sign } from 'node:crypto'
import { parse } from 'node:querystring'
import * as octokit from '@octokit/webhooks-methods'
import {
  discord,
  generateSecret,
  github,
  linear,
  paddle,
  paystack,
  sendWebhook,
  shopify,
  slack,
  standard,
  stripe,
  twilio,
  verifyWebhook,
} from 'dunder/webhook'
import { Webhook } from 'standardwebhooks'
import Stripe from 'stripe'
import Twilio from 'twilio'
import { describe, expect, it } from 'vitest'
import { mac, otherSecret, post, receiver, secret, setClock, url, verdict } from './support.ts'

const form = { 'Content-Type': 'application/x-www-form-urlencoded' }
const invalid = '401 webhook_signature_invalid'

async function sent(options) {
  const { url, seen } = await receiver()
  await sendWebhook(`${url}?tenant=7`, { secret, ...options })
  return { ...seen[0], text: seen[0].body.toString() }
}

describe('standardwebhooks', () => {
  it.each(['webhook', 'svix'])('signs what we verify, in %s- headers', async (prefix) => {
    setClock(1_800_000_000)
    const body = '{"type":"invoice.paid","data":{"name":"Zoë"}}'
    const request = post(body, {
      [`${prefix}-id`]: 'msg_1',
      [`${prefix}-timestamp`]: '1800000000',
      [`${prefix}-signature`]: `v1a,AAAA ${new Webhook(secret).sign('msg_1', new Date(), body)}`,
    })
    expect(await verifyWebhook(request, { scheme: standard, secret })).toMatchObject({
      event: 'invoice.paid',
      id: 'msg_1',
      timestamp: new Date('2027-01-15T08:00:00Z'),
      payload: { data: { name: 'Zoë' } },
    })
  })

  it('verifies what we send, with either of two secrets', async () => {
    const secrets = [generateSecret(), generateSecret()]
    const payload = { data: { name: 'Zoë' } }
    const { text, headers } = await sent({ scheme: standard, secret: secrets, event: 'a', payload })
    for (const one of secrets) {
      expect(new Webhook(one).verify(text, headers)).toEqual({ type: 'a', data: { name: 'Zoë' } })
    }
    expect(() => new Webhook(secret).verify(text, headers)).toThrow('No matching signature')
  })
})

describe('@octokit/webhooks-methods', () => {
  it.each([
    ['JSON', '{"ref":"main"}', {}],
    ['a form', 'payload=%7B%22ref%22%3A%22main%22%7D', form],
  ])('signs %s that we verify', async (_, body, type) => {
    const request = post(body, {
      ...type,
      'X-Hub-Signature-256': await octokit.sign(secret, body),
      'X-GitHub-Event': 'push',
      'X-GitHub-Delivery': 'd-1',
    })
    const { event, id, payload } = await verifyWebhook(request, { scheme: github, secret })
    expect([event, id, payload]).toEqual(['push', 'd-1', { ref: 'main' }])
  })

  it('verifies what we send', async () => {
    const { text, headers } = await sent({ scheme: github, event: 'push', payload: { a: '€' } })
    expect(await octokit.verify(secret, text, headers['x-hub-signature-256'])).toBe(true)
    expect(headers['x-github-event']).toBe('push')
  })
})

describe('stripe', () => {
  it('signs what we verify', async () => {
    const payload = '{\n  "id": "evt_1",\n  "type": "invoice.paid"\n}'
    const header = Stripe.webhooks.generateTestHeaderString({ payload, secret })
    const request = post(payload, { 'Stripe-Signature': `${header},v0=${'0'.repeat(64)}` })
    expect(await verifyWebhook(request, { scheme: stripe, secret })).toMatchObject({
      event: 'invoice.paid',
      id: 'evt_1',
    })
  })

  it('verifies what we send, with the second of two secrets', async () => {
    const options = { scheme: stripe, secret: [otherSecret, secret], event: 'invoice.paid' }
    const { body, headers } = await sent({ ...options, id: 'evt_2', payload: { object: 'event' } })
    expect(Stripe.webhooks.constructEvent(body, headers['stripe-signature'], secret)).toEqual({
      object: 'event',
      id: 'evt_2',
      type: 'invoice.paid',
    })
  })
})

describe('twilio', () => {
  const body = 'To=%2B15550100&Body=Hi+Zo%C3%AB&Tag=b&Tag=a&Tag=b&Empty=&a=1'
  const header = (at, fields, algorithm) => ({
    'X-Twilio-Signature': Twilio.getExpectedTwilioSignature(secret, at, fields, algorithm),
  })

  it.each([
    [url, url],
    ['https://app.example:443/hooks', url],
    [url, 'https://app.example:8443/hooks'],
    [`${url}?name=O'Neil`, `${url}?name=O'Neil`],
  ])('signs a form for %s that we verify at %s', async (signedFor, arrivesAt) => {
    const request = post(body, { ...form, ...header(signedFor, parse(body)) }, arrivesAt)
    const { payload } = await verifyWebhook(request, { scheme: twilio, secret })
    expect(payload).toMatchObject({ To: '+15550100', Body: 'Hi Zoë', Tag: ['b', 'a', 'b'] })
  })

  it('signs a GET that we verify', async () => {
    const request = new Request(`${url}?To=1`, { headers: header(`${url}?To=1`, {}) })
    expect((await verifyWebhook(request, { scheme: twilio, secret })).payload).toEqual({ To: '1' })
  })

  it('signs with SHA-256, which a copy of the scheme verifies', async () => {
    const request = post(body, { ...form, ...header(url, parse(body), 'HMAC_SHA256') })
    expect(await verdict(request, { scheme: { ...twilio, algorithm: 'SHA-256' } })).toBe('ok')
  })

  it('binds JSON to the URL through bodySHA256', async () => {
    const at = `${url}?bodySHA256=${Twilio.getExpectedBodyHash('{"a":1}')}`
    const check = (json, to = at) => verdict(post(json, header(to, {}), to), { scheme: twilio })
    expect(await check('{"a":1}')).toBe('ok')
    expect(await check('{"a":2}')).toBe(invalid)
    expect(await check('')).toBe(invalid)
    expect(await check('{"a":1}', url)).toBe(invalid)
  })

  it('is verified against the url option where a proxy has changed the URL', async () => {
    const request = () =>
      post(body, { ...form, ...header(`${url}?n=1`, parse(body)) }, 'http://inner/in?n=1')
    expect(await verdict(request(), { scheme: twilio })).toBe(invalid)
    expect(await verdict(request(), { scheme: twilio, url })).toBe('ok')
  })

  it('verifies the form and the JSON that we send', async () => {
    const payload = { To: '+15550100', Body: 'Hi Zoë' }
    const a = await sent({ scheme: twilio, payload, as: 'form' })
    const b = await sent({ scheme: twilio, payload })
    const name = 'x-twilio-signature'
    expect(Twilio.validateRequest(secret, a.headers[name], a.url, parse(a.text))).toBe(true)
    expect(Twilio.validateRequestWithBody(secret, b.headers[name], b.url, b.text)).toBe(true)
  })
})

describe('providers signed here from their documented formats', () => {
  const now = 1_800_000_000
  const keys = generateKeyPairSync('ed25519')
  const publicKey = keys.publicKey.export({ type: 'spki', format: 'der' }).toString('hex', 12)
  const bySlack = (body) => ({
    'X-Slack-Signature': `v0=${mac(`v0:${now}:${body}`)}`,
    'X-Slack-Request-Timestamp': `${now}`,
  })
  const slackForm = (body) => ({ ...form, ...bySlack(body) })

  it.each([
    ['app_mention', 'Ev1', slack, '{"event_id":"Ev1","event":{"type":"app_mention"}}', bySlack],
    ['url_verification', undefined, slack, '{"type":"url_verification"}', bySlack],
    ['/bill', undefined, slack, 'command=%2Fbill&text=acme', slackForm],
    ['shortcut', undefined, slack, 'payload=%7B%22type%22%3A%22shortcut%22%7D', slackForm],
    [
      'orders/paid',
      'w1',
      shopify,
      '{"id":1}',
      (body) => ({
        'X-Shopify-Hmac-Sha256': mac(body, { encoding: 'base64' }),
        'X-Shopify-Topic': 'orders/paid',
        'X-Shopify-Webhook-Id': 'w1',
      }),
    ],
    [
      'charge.success',
      undefined,
      paystack,
      '{"event":"charge.success"}',
      (body) => ({ 'x-paystack-signature': mac(body, { hash: 'sha512' }) }),
    ],
    [
      'transaction.paid',
      'evt_1',
      paddle,
      '{"event_id":"evt_1","event_type":"transaction.paid"}',
      (body) => ({ 'Paddle-Signature': `ts=${now};h1=${mac('old')};h1=${mac(`${now}:${body}`)}` }),
    ],
    [
      'Issue',
      'd1',
      linear,
      `{"webhookTimestamp":${now}000}`,
      (body) => ({
        'Linear-Signature': mac(body),
        'Linear-Event': 'Issue',
        'Linear-Delivery': 'd1',
      }),
    ],
    [
      '0',
      undefined,
      discord,
      '{"type":0}',
      (body) => ({
        'X-Signature-Ed25519': sign(null, Buffer.from(`1${body}`), keys.privateKey).toString('hex'),
        'X-Signature-Timestamp': '1',
      }),
    ],
  ])(
    'reads the event %s, and refuses it with a byte added',
    async (event, id, scheme, body, by) => {
      setClock(now)
      const options = { scheme, secret: scheme === discord ? publicKey : secret }
      expect(await verifyWebhook(post(body, by(body)), options)).toMatchObject({ event, id })
      expect(await verdict(post(`${body} `, by(body)), options)).toBe(invalid)
    },
  )

  it("takes Linear's time from the signed body, never from a header", async () => {
    setClock(now)
    const check = (body) =>
      verdict(post(body, { 'Linear-Signature': mac(body), 'Linear-Timestamp': `${now}000` }), {
        scheme: linear,
      })
    expect(await check('{"webhookTimestamp":1799999940000}')).toBe('ok')
    expect(await check('{"webhookTimestamp":1799999939999}')).toBe(
      '401 webhook_timestamp_out_of_range',
    )
    expect(await check('{}')).toBe('401 webhook_signature_missing')
  })
})
