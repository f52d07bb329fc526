import { zValidator } from '@hono/zod-validator'
import { ExceptionHandler, HttpController, trustProxies } from 'dunder'
import { memoryStore } from 'dunder/store'
import {
  github,
  handleWebhook,
  hmac,
  paystack,
  signWebhook,
  twilio,
  verifyWebhook,
  webhook,
} from 'dunder/webhook'
import { Hono } from 'hono'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { appOf, from } from '../support/app.ts'
import { otherSecret, secret, setClock, signed, url } from './support.ts'

const log = () => {}
const delivery = (options, to = url) =>
  signWebhook(to, { scheme: github, secret, event: 'push', id: 'd1', ...options })
const route = (use, post, input) =>
  class extends HttpController {
    static use = use
    static input = { post: input }
    post(scope) {
      return post(scope)
    }
  }

/** Each way of receiving, as a fetch handler made from options and a handler. */
const fronts = {
  'handleWebhook with a bare Request': (options, handler) => (request) =>
    handleWebhook(request, { log, ...options }, handler).catch(
      () => new Response('', { status: 500 }),
    ),
  'handleWebhook in a route': (options, handler) => {
    const Hooks = route([], ({ request }) => handleWebhook(request, { log, ...options }, handler))
    return appOf({ '/__': Hooks }, { log }).fetch
  },
  'the middleware in a route': (options, handler) => {
    const hook = webhook(options)
    return appOf({ '/__': route([hook], (scope) => handler(hook.of(scope))) }, { log }).fetch
  },
  'the middleware in app.use': (options, handler) => {
    const hook = webhook(options)
    const app = appOf({ '/__': route([], (scope) => handler(hook.of(scope))) }, { log })
    return app.use(hook).fetch
  },
  'the middleware in plain Hono': (options, handler) =>
    new Hono()
      .onError((_, c) => c.text('', 500))
      .post('/:any', webhook(options), (c) => handler(c.var.webhook)).fetch,
}

describe.each(Object.entries(fronts))('%s', (_, front) => {
  function endpoint(options) {
    const handler = vi.fn(async () => new Response('handled', { status: 202 }))
    const fetch = front({ scheme: github, secret, store: memoryStore(), ...options }, handler)
    const answer = async (request = delivery()) => fetch(await request)
    const status = async (request) => (await answer(request)).status
    /** Starts a delivery whose handler goes on until the test ends it. */
    const hold = async () => {
      const gate = Promise.withResolvers()
      const started = Promise.withResolvers()
      handler.mockImplementationOnce(() => started.resolve() ?? gate.promise)
      const result = status()
      await started.promise
      return { ...gate, result }
    }
    return { handler, answer, status, hold }
  }

  it('refuses a forgery as a problem, without using up its id', async () => {
    const { handler, answer, status } = endpoint()
    const refusal = await answer(delivery({ secret: otherSecret }))
    expect(await refusal.json()).toMatchObject({ status: 401, code: 'webhook_signature_invalid' })
    expect(await status(delivery({ payload: { n: 1 } }))).toBe(202)
    expect(handler.mock.calls).toMatchObject([[{ event: 'push', id: 'd1', payload: { n: 1 } }]])
  })

  it('acknowledges a handled delivery without running it again', async () => {
    const { handler, answer, status } = endpoint()
    await status()
    const again = await answer()
    expect([again.status, again.headers.get('Webhook-Outcome')]).toEqual([200, 'duplicate'])
    expect(handler).toHaveBeenCalledTimes(1)
    expect(await status(delivery({ id: 'd2' }))).toBe(202)
    expect(await status(delivery({}, 'https://app.example/other'))).toBe(202)
  })

  it('runs one of twenty concurrent copies', async () => {
    const { handler, status } = endpoint()
    await Promise.all(Array.from({ length: 20 }, () => status()))
    expect(handler).toHaveBeenCalledTimes(1)
  })

  it('tells a copy to come back while the first may still fail, and then runs it', async () => {
    const { answer, status, hold } = endpoint()
    const first = await hold()
    const copy = await answer()
    expect(copy.headers.get('Retry-After')).toBe('5')
    expect(await copy.json()).toMatchObject({ status: 409, code: 'webhook_in_progress' })
    first.reject(new Error('The database is down'))
    expect([await first.result, await status(), await status()]).toEqual([500, 202, 200])
  })

  it('runs a delivery again whose handler answered with an error', async () => {
    const { handler, status } = endpoint()
    handler.mockResolvedValueOnce(new Response('', { status: 400 }))
    expect([await status(), await status()]).toEqual([400, 202])
  })

  it("lets a dead handler's lease run out, and keeps the next one's from it", async () => {
    setClock(1000)
    const { status, hold } = endpoint()
    const first = await hold()
    setClock(1059)
    expect(await status()).toBe(409)
    setClock(1061)
    const second = await hold()
    first.reject(new Error('Too late'))
    await first.result
    expect(await status()).toBe(409)
    second.resolve(new Response())
    expect(await second.result).toBe(200)
  })

  it('forgets a delivery after four days', async () => {
    setClock(0)
    const { status } = endpoint()
    await status()
    setClock(345_599)
    expect(await status()).toBe(200)
    setClock(345_601)
    expect(await status()).toBe(202)
  })

  it('goes by the bytes where the scheme has no id', async () => {
    const { status } = endpoint({ scheme: paystack })
    const charge = (n) => status(delivery({ scheme: paystack, id: undefined, payload: { n } }))
    expect([await charge(1), await charge(1), await charge(2)]).toEqual([202, 200, 202])
  })

  it('goes by your key and namespace', async () => {
    const { status } = endpoint({ key: ({ payload }) => payload.sha, namespace: 'pushes' })
    await status(delivery({ payload: { sha: 'a' } }))
    const copy = delivery({ id: 'd2', payload: { sha: 'a' } }, 'https://app.example/other')
    expect(await status(copy)).toBe(200)
  })

  it('acknowledges other events when told to, if they are genuine', async () => {
    const { handler, status } = endpoint({ events: ['ping'], otherEvents: 'ignore' })
    expect([await status(), await status(delivery({ secret: otherSecret }))]).toEqual([200, 401])
    expect(handler).not.toHaveBeenCalled()
    expect(await endpoint({ events: ['ping'] }).status()).toBe(422)
  })

  it('answers 503 when the store is down before the handler, and as usual when after', async () => {
    const complaints = vi.spyOn(console, 'error').mockImplementation(log)
    const down = (method) =>
      Object.assign(memoryStore(), { [method]: () => Promise.reject(new Error('Down')) })
    const before = endpoint({ store: down('get') })
    expect(await (await before.answer()).json()).toMatchObject({
      status: 503,
      code: 'webhook_store_unavailable',
    })
    expect(before.handler).not.toHaveBeenCalled()
    const after = endpoint({ store: { add: () => true, get() {}, set: down('set').set } })
    expect(await after.status()).toBe(202)
    complaints.mockRestore()
  })
})

describe('handleWebhook', () => {
  const options = { scheme: github, secret }

  it.each([
    [undefined, ''],
    ['<b>', '<b>'],
    [{ ok: true }, '{"ok":true}'],
  ])('answers a result of %j with 200', async (result, body) => {
    const response = await handleWebhook(await delivery(), options, () => result)
    expect([response.status, await response.text()]).toEqual([200, body])
  })

  it('logs a failure of the store', async () => {
    const error = new Error('Down')
    const store = { add: () => true, get() {}, set: () => Promise.reject(error) }
    const log = vi.fn()
    await handleWebhook(await delivery(), { ...options, store, log }, () => {})
    expect(log.mock.calls).toEqual([['failed to record how a webhook ended', error]])
  })

  it.each([
    [{ store: undefined }, 'is not a Store'],
    [{ store: memoryStore(), key: () => undefined }, 'must return text'],
    [{ ttl: 10, lease: 11 }, '0 < lease <= ttl'],
    [{ lease: 0 }, '0 < lease <= ttl'],
  ])('throws for mistake %#', async (mistake, message) => {
    const handling = handleWebhook(await delivery(), { ...options, ...mistake }, () => {})
    await expect(handling).rejects.toThrow(message)
  })
})

describe('in an app', () => {
  const scheme = hmac()
  const verify = (options) => async (scope) =>
    (await verifyWebhook(scope.request, { scheme, secret, ...options })).payload

  it.each([
    ['a schema', { body: z.object({ a: z.string() }) }],
    ['zValidator', { use: [zValidator('json', z.object({ a: z.string() }))] }],
  ])('verifies after %s has read a body with a BOM', async (_, input) => {
    const app = appOf({ '/hooks': route([], verify(), input) })
    const response = await app.fetch(signed(Buffer.from('\ufeff{ "a": "\\u00e9" }')))
    expect(await response.json()).toEqual({ a: 'é' })
  })

  it("applies its own body limit below the route's", async () => {
    const app = appOf({ '/hooks': route([], verify({ limits: { bodySize: 2 } })) })
    expect((await app.fetch(signed('{}'))).status).toBe(200)
    expect((await app.fetch(signed('{ }'))).status).toBe(413)
  })

  it("starts from the app's and the route's limits, and lays its own over them", async () => {
    const app = appOf(
      {
        '/hooks': route([], verify({})),
        '/route': route([], verify({}), { limits: { depth: 1 } }),
        '/own': route([], verify({ limits: { depth: 3 } })),
        '/other': route([], verify({ limits: { fields: 3 } })),
      },
      { limits: { depth: 2 } },
    )
    const statuses = (path) =>
      Promise.all(
        ['[]', '[[]]', '[[[]]]', '[[[[]]]]'].map(
          async (body) => (await app.fetch(new Request(new URL(path, url), signed(body)))).status,
        ),
      )
    expect(await statuses('/hooks')).toEqual([200, 200, 400, 400])
    expect(await statuses('/route')).toEqual([200, 400, 400, 400])
    expect(await statuses('/own')).toEqual([200, 200, 200, 400])
    expect(await statuses('/other')).toEqual([200, 200, 400, 400])
  })

  it('refuses a bad limit before any request', () => {
    expect(() => webhook({ scheme: github, secret, limits: { depth: -1 } })).toThrow(
      'Bad limit depth',
    )
  })

  it('believes a forwarded address and scheme only from a trusted proxy', async () => {
    const hook = webhook({ scheme: twilio, secret, allowAddresses: '192.0.2.1' })
    const app = appOf(
      { '/hooks': route([hook], () => 'ok') },
      { clientIp: trustProxies(['10.0.0.1']) },
    )
    const via = async (peer) => {
      const headers = { 'X-Forwarded-For': '192.0.2.1', 'X-Forwarded-Proto': 'https' }
      const outer = await signWebhook(url, { scheme: twilio, secret, headers, as: 'form' })
      const inner = new Request('http://app.example/hooks', outer)
      return (await app.fetch(inner, from(peer))).status
    }
    expect([await via('10.0.0.1'), await via('10.0.0.2')]).toEqual([200, 403])
  })

  it('finds the secret for each request, and fails closed without one', async () => {
    const hook = webhook({ scheme, secret: async ({ env }) => env.SECRET })
    const app = appOf({ '/hooks': route([hook], () => 'ok') }, { log })
    expect((await app.fetch(signed('{}'), { SECRET: secret })).status).toBe(200)
    expect((await app.fetch(signed('{}'), {})).status).toBe(500)
    expect(() => webhook({ scheme, secret: '' })).toThrow('missing or empty')
  })

  it('counts a throw as a failure though an error handler answers it with 200', async () => {
    const handler = vi.fn(() => Promise.reject(new Error('Failed')))
    class Errors extends ExceptionHandler {
      exec() {
        return new Response('sorry')
      }
    }
    const hook = webhook({ scheme, secret, store: memoryStore() })
    const app = appOf({ '/hooks': route([hook], handler), '/_error': Errors }, { log })
    await app.fetch(signed('{}'))
    await app.fetch(signed('{}'))
    expect(handler).toHaveBeenCalledTimes(2)
  })

  it('says so when of() is asked for a delivery that was never verified', async () => {
    const log = vi.fn()
    const app = appOf({ '/hooks': route([], webhook({ scheme, secret }).of) }, { log })
    expect((await app.fetch(signed('{}'))).status).toBe(500)
    expect(log.mock.calls[0][1].message).toContain('has not run')
  })
})
