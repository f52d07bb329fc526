import { HttpController } from 'dunder'
import { site } from 'dunder/routing'
import { memoryStore } from 'dunder/store'
import {
  github,
  handleWebhook,
  shopify,
  signWebhook,
  twilio,
  verifyWebhook,
  webhook,
} from 'dunder/webhook'
import Twilio from 'twilio'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'
import { fronts, shown } from './fronts.ts'
import { mac, otherSecret, post, secret, url, verdict } from './support.ts'

const never = () => new Promise(() => {})
const options = { scheme: github, secret, log() {} }
const delivery = (to = url) => signWebhook(to, { scheme: github, secret, id: 'd1' })

function byTwilio(signedUrl, to = signedUrl) {
  const fields = { CallSid: 'CA1', Digits: '1' }
  const headers = {
    'Content-Type': 'application/x-www-form-urlencoded',
    'X-Twilio-Signature': Twilio.getExpectedTwilioSignature(secret, signedUrl, fields),
  }
  return post('CallSid=CA1&Digits=1', headers, to)
}

// In a plain Hono app the log is the console.
const log = vi.spyOn(console, 'error').mockImplementation(() => {})
beforeEach(() => void log.mockClear())

describe.each(fronts)('%s', (_, front) => {
  it.each(['get', 'add'])("answers 503 when the store's %s hangs", async (method) => {
    const handler = vi.fn()
    const store = { ...memoryStore(), [method]: never }
    const fetch = front({ ...options, store, timeout: 20 }, handler)
    expect(await shown(fetch(await delivery()))).toBe('503 webhook_store_unavailable')
    expect(handler).not.toHaveBeenCalled()
  })

  it('logs a success that cannot be recorded, and sends the answer', async () => {
    const store = { ...memoryStore(), set: never }
    const fetch = front({ ...options, store, timeout: 20, log }, () => 'handled')
    expect(await shown(fetch(await delivery()))).toBe('200 handled')
    expect(log.mock.calls.join()).toMatch(/failed to record.*did not answer in 20 ms/)
  })

  it('gives back a lease that came too late, so that the retry runs', async () => {
    const memory = memoryStore()
    const late = Promise.withResolvers()
    const add = vi.fn(memory.add)
    add.mockImplementationOnce((...call) => late.promise.then(() => memory.add(...call)))
    const store = { ...memory, add, delete: vi.fn(memory.delete) }
    const fetch = front({ ...options, store, timeout: 20 }, () => 'handled')
    expect(await shown(fetch(await delivery()))).toBe('503 webhook_store_unavailable')
    late.resolve()
    await vi.waitFor(() => expect(store.delete).toHaveBeenCalled(), 10_000)
    expect(await shown(fetch(await delivery()))).toBe('200 handled')
  })

  it('holds the request from before the lease until the outcome is recorded', async () => {
    const events = []
    const memory = memoryStore()
    const noted =
      (name) =>
      async (...call) => {
        await new Promise((resolve) => setTimeout(resolve, 5))
        events.push(name)
        return memory[name](...call)
      }
    const store = { ...memory, add: noted('add'), set: noted('set') }
    const held = []
    const waitUntil = (work) => {
      if (held.push(work) > 1) return
      events.push('hold')
      work.then(() => events.push('release'))
    }
    const fetch = front({ ...options, store }, () => `${events.push('handler')}`)
    await fetch(await delivery(), {}, { waitUntil })
    await Promise.all(held)
    expect(events).toEqual(['hold', 'add', 'handler', 'set', 'release'])
  })

  it("tells Twilio's deliveries apart by their query", async () => {
    const fetch = front({ scheme: twilio, secret, store: memoryStore() }, () => 'handled')
    const outcomes = []
    for (const query of ['?step=1', '?step=2', '?step=1', '', '?']) {
      outcomes.push((await shown(fetch(byTwilio(url + query)))).slice('200 '.length))
    }
    expect(outcomes).toEqual(['handled', 'handled', 'duplicate', 'handled', 'duplicate'])
  })
})

describe('de-duplication', () => {
  const twice = async (scheme) => {
    const store = memoryStore()
    const send = async (query) => {
      const request = await signWebhook(url + query, { scheme, secret })
      return shown(handleWebhook(request, { scheme, secret, store }, () => 'handled'))
    }
    return [await send('?a=1'), await send('?a=2')]
  }
  const own = { name: 'own', signature: { header: 'Own-Signature' } }

  it('counts the query for any scheme that signs it, and for no other', async () => {
    const signed = ({ url, body }) => [url, body]
    expect(await twice({ ...own, signed })).toEqual(['200 handled', '200 handled'])
    expect(await twice(own)).toEqual(['200 handled', '200 duplicate'])
  })

  it('does not take a redirect to the canonical URL for a success', async () => {
    class Hooks extends HttpController {
      post() {
        return 'handled'
      }
    }
    const app = appOf({ '/hooks': Hooks }, { site: site({ scheme: 'https' }) }).use(
      webhook({ ...options, store: memoryStore() }),
    )
    expect((await app.fetch(await delivery(url.replace('https', 'http')))).status).toBe(308)
    expect(await shown(app.fetch(await delivery()))).toBe('200 handled')
  })

  it("sends a failed handler's answer though the lease cannot be given back", async () => {
    const store = { ...memoryStore(), delete: never }
    const fail = () => new Response(null, { status: 502 })
    const response = await handleWebhook(await delivery(), { ...options, store, timeout: 20 }, fail)
    expect(response.status).toBe(502)
  })

  it.each([0, -1, Number.NaN, Infinity, '5'])('refuses the timeout %s', (timeout) => {
    expect(() => webhook({ ...options, timeout })).toThrow('timeout must be from 1')
  })
})

it.each([
  ['https://a.example', 'https://a.example/', 'ok'],
  ['https://a.example:443?a=1', 'https://a.example/?a=1', 'ok'],
  ['https://a.example/hook?', 'https://a.example/hook?', 'ok'],
  ['https://a.example', 'https://a.example/hook', '401 webhook_signature_invalid'],
  ['https://a.example/hook?', 'https://a.example/hook?a=1', '401 webhook_signature_invalid'],
])('judges what Twilio signed as %s and sent to %s: %s', async (signedUrl, to, expected) => {
  expect(await verdict(byTwilio(signedUrl, to), { scheme: twilio })).toBe(expected)
})

it('reads the headers of Shopify Events', async () => {
  const request = post('{}', {
    'Shopify-Hmac-Sha256': mac('{}', { encoding: 'base64' }),
    'Shopify-Topic': 'Product',
    'Shopify-Webhook-Id': 'w1',
  })
  const found = await verifyWebhook(request, { scheme: shopify, secret })
  expect(found).toMatchObject({ event: 'Product', id: 'w1' })
})

it.each([2, 65_536, 65_537])('verifies %i bytes by any of several secrets', async (size) => {
  const body = '[]'.padEnd(size)
  const check = (text, secrets) =>
    verdict(post(text, { 'X-Hub-Signature-256': `sha256=${mac(body)}` }), {
      scheme: github,
      secret: secrets,
    })
  expect(await check(body, [otherSecret, secret])).toBe('ok')
  expect(await check(body, [otherSecret])).toBe('401 webhook_signature_invalid')
  expect(await check(body.replace('[]', '{}'), [secret])).toBe('401 webhook_signature_invalid')
})
