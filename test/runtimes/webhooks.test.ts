import { connect } from 'node:net'
import * as octokit from '@octokit/webhooks-methods'
import * as dunder from 'dunder/webhook'
import { Webhook } from 'standardwebhooks'
import Stripe from 'stripe'
import Twilio from 'twilio'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { onEachRuntime } from '../support/server.ts'
import { mac, receiver, secret } from '../webhook/support.ts'
import { serveOnWorkerd } from '../webhook/workerd.ts'

const { discord, hmac, sendWebhook, standard, verifyWebhook } = dunder
const keys = await dunder.generateKeyPair()
const schemes = [hmac(), ...Object.values(dunder).filter((value) => value.signature)]
const ways = [{}, { method: 'GET' }, { as: 'query' }, { as: 'form' }, { as: 'multipart' }]
const payload = { name: "Zoë & O'Neil", tags: ['a', 'b'] }

const tests = (server) => {
  const post = async (path, body, headers) => {
    const all = { 'Content-Type': 'application/json', ...headers }
    return (await server.fetch(path, { method: 'POST', body, headers: all })).json()
  }

  describe('receiving', () => {
    it.each(schemes)('verifies $name in each form', async (scheme) => {
      const options = { scheme, secret: scheme === discord ? keys.privateKey : secret, payload }
      for (const way of ways) {
        const url = `${server.url}/hooks/${scheme.name}`
        const { response } = await sendWebhook(url, { ...options, ...way })
        expect(await response.json()).toMatchObject({ payload })
      }
    })

    it("verifies what the providers' packages sign", async () => {
      const body = '{"type":"a","name":"Zoë"}'
      const now = new Date()
      const twilioPath = `twilio?bodySHA256=${Twilio.getExpectedBodyHash(body)}`
      const twilioUrl = `${server.url}/hooks/${twilioPath}`
      const signatures = {
        standard: {
          'webhook-id': 'm1',
          'webhook-timestamp': `${Math.floor(now / 1000)}`,
          'webhook-signature': new Webhook(secret).sign('m1', now, body),
        },
        github: { 'X-Hub-Signature-256': await octokit.sign(secret, body) },
        stripe: {
          'Stripe-Signature': Stripe.webhooks.generateTestHeaderString({ payload: body, secret }),
        },
        [twilioPath]: {
          'X-Twilio-Signature': Twilio.getExpectedTwilioSignature(secret, twilioUrl, {}),
        },
      }
      for (const [path, headers] of Object.entries(signatures)) {
        expect(await post(`/hooks/${path}`, body, headers)).toMatchObject({
          payload: { name: 'Zoë' },
        })
        expect(await post(`/hooks/${path}`, `${body} `, headers)).toMatchObject({ status: 401 })
      }
    })

    it('verifies a BOM and bytes that are not UTF-8', async () => {
      const body = Buffer.from('\xef\xbb\xbf{"a":"\xe9"}', 'latin1')
      expect(await post('/hooks/hmac', body, { 'X-Signature': mac(body) })).toEqual({
        payload: { a: '\ufffd' },
      })
    })

    it.each([
      ['', 'missing'],
      ['abc', 'malformed'],
      ['00'.repeat(64), 'invalid'],
      ['ff'.repeat(64), 'invalid'],
    ])('answers bad Ed25519 signature %# with 401', async (signature, fault) => {
      const headers = { 'X-Signature-Ed25519': signature, 'X-Signature-Timestamp': '1' }
      expect(await post('/hooks/discord', '{}', headers)).toMatchObject({
        status: 401,
        code: `webhook_signature_${fault}`,
      })
    })

    it('refuses a body past the limit', async () => {
      const body = '[]'.padEnd(4097)
      expect((await post('/hooks/hmac', body, { 'X-Signature': mac(body) })).status).toBe(413)
    })

    it('works in a bare fetch handler', async () => {
      const headers = { 'X-Hub-Signature-256': `sha256=${mac('[1]', { key: 'bare' })}` }
      expect(await post('/bare', '[1]', headers)).toEqual([1])
      expect((await post('/bare', '[2]', headers)).code).toBe('webhook_signature_invalid')
    })

    it('runs concurrent copies once, and a failed delivery again', async () => {
      const send = (options) =>
        sendWebhook(`${server.url}/once`, { scheme: standard, secret, backoff: 1, ...options })
      await Promise.all(Array.from({ length: 10 }, () => send({ id: 'copied', retries: 0 })))
      const { attempts } = await send({ id: 'flaky', event: 'flaky' })
      expect(attempts.map(({ status }) => status)).toEqual([503, 204])
      expect(await (await server.fetch('/once')).json()).toEqual({ copied: 1, flaky: 2 })
    })
  })

  describe('a sender that resets the connection', () => {
    const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 })
    let direct
    beforeAll(async () => {
      direct = server.runtime === 'workers' ? await serveOnWorkerd('webhooks') : server
    })
    afterAll(() => direct !== server && direct?.stop())

    it.each(['stored', 'unstored', 'handleWebhook'])(
      'leaves the handler to end: %s',
      async (way) => {
        const path = `/slow?way=${way}`
        const steps = async () => (await direct.fetch(path)).json()
        const signature = `sha256=${mac('{}', { key: 'slow' })}`
        const socket = connect(direct.port, '127.0.0.1')
        socket.write(
          `POST ${path} HTTP/1.1\r\nHost: app.example\r\nContent-Length: 2\r\nX-Hub-Signature-256: ${signature}\r\n\r\n{}`,
        )
        await eventually(async () => expect(await steps()).toEqual(['start']))
        socket.resetAndDestroy()
        await new Promise((resolve) => setTimeout(resolve, 100))
        await direct.fetch(path, { method: 'PUT' })
        await eventually(async () => expect(await steps()).toEqual(['start', 'end']))
        if (way === 'unstored') return

        const headers = { 'X-Hub-Signature-256': signature }
        const retry = await direct.fetch(path, { method: 'POST', body: '{}', headers })
        expect(retry.headers.get('Webhook-Outcome')).toBe('duplicate')
      },
    )
  })

  describe('sending', () => {
    const send = ({ url }, options) =>
      post('/send', JSON.stringify({ port: new URL(url).port, scheme: 'standard', ...options }))

    it.each([standard, discord, dunder.twilio])('signs each form as $name', async (scheme) => {
      const to = await receiver()
      for (const way of ways) {
        const { text, publicKey } = await send(to, { scheme: scheme.name, payload, ...way })
        const options = { scheme, secret: scheme === discord ? publicKey : secret }
        const webhook = await verifyWebhook(to.seen.at(-1).toRequest(), options)
        expect([text, webhook.payload]).toMatchObject(['thanks', payload])
      }
    })

    it('retries what standardwebhooks then verifies, and stops at a redirect', async () => {
      const to = await receiver((response, count) =>
        response.writeHead(count ? 307 : 503, { Location: '/elsewhere' }).end(),
      )
      const { attempts } = await send(to, { event: 'a' })
      expect(attempts.map(({ status }) => status)).toEqual([503, 307])
      expect(to.seen.map(({ body, headers }) => new Webhook(secret).verify(body, headers))).toEqual(
        [{ type: 'a' }, { type: 'a' }],
      )
    })

    it('takes a 204 as delivered', async () => {
      const to = await receiver((response) => response.writeHead(204).end())
      expect(await send(to)).toMatchObject({ ok: true, text: '' })
    })

    it('times out', async () => {
      const result = await send(await receiver(() => {}), { timeout: 50, retries: 0 })
      expect(result).toMatchObject({ ok: false, retryable: true, error: 'TimeoutError' })
    })
  })
}

onEachRuntime('webhooks', tests, { vars: () => ({ SECRET: secret, PUBLIC_KEY: keys.publicKey }) })
