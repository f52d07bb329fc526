import { createServices, HttpController, token, trustProxies } from 'dunder'
import { testApp } from 'dunder/testing'
import { github, stripe, verifyWebhook } from 'dunder/webhook'
import { Hono } from 'hono'
import { describe, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'

/** An app whose one route answers GET, POST and PUT with `handle`. */
function appAnswering(handle, options) {
  class Root extends HttpController {
    get(input) {
      return handle(input)
    }
    post(input) {
      return handle(input)
    }
    put(input) {
      return handle(input)
    }
  }
  return appOf({ '/': Root, '/a': Root }, options)
}

const jsonOf = async (response) => (await response).json()

describe('the address and the env', () => {
  const show = ({ request, env, hono }) => ({ ip: request.ip, env, honoEnv: hono.env })
  const chosen = { ip: '203.0.113.7', env: { MODE: 'test' } }
  const shown = { ip: '203.0.113.7', env: { MODE: 'test' }, honoEnv: { MODE: 'test' } }

  it('are chosen together, and c.env shows the env and nothing else', async () => {
    expect(await jsonOf(testApp(appAnswering(show), chosen).request('/'))).toEqual(shown)
  })

  it('reach an app that is mounted behind Hono middleware', async () => {
    const host = new Hono().use((_, next) => next()).route('/v1', appAnswering(show))
    expect(await jsonOf(testApp(host, chosen).request('/v1/a'))).toEqual(shown)
  })

  it('default to loopback and the variables of the process', async () => {
    const app = appAnswering(({ request, env, hono }) => [request.ip, env.PATH, hono.env.PATH])
    const { PATH } = process.env
    expect(await jsonOf(testApp(app).request('/'))).toEqual(['127.0.0.1', PATH, PATH])
  })

  it('can come from another address for one request', async () => {
    const { request } = testApp(appAnswering(show), chosen)
    expect((await jsonOf(request('/', { ip: '2001:db8::1' }))).ip).toBe('2001:db8::1')
    expect((await jsonOf(request('/'))).ip).toBe('203.0.113.7')
  })

  it("leave the app's rule for proxies in force", async () => {
    const app = appAnswering(show, { clientIp: trustProxies(['10.0.0.0/8']) })
    const headers = { 'X-Forwarded-For': '198.51.100.9' }
    const ipFrom = async (ip) =>
      (await jsonOf(testApp(app, chosen).request('/', { ip, headers }))).ip
    expect([await ipFrom('10.0.0.1'), await ipFrom('192.0.2.1')]).toEqual([
      '198.51.100.9',
      '192.0.2.1',
    ])
  })
})

describe('services', () => {
  const Sender = token('Sender')
  const Signature = token('Signature')
  const real = () =>
    createServices()
      .bind(Sender, { value: 'real' })
      .bind(Signature, { lifetime: 'singleton', factory: ({ inject }) => `by ${inject(Sender)}` })

  it('are replaced for one test, also inside singletons, and the app keeps its own', async () => {
    const app = appAnswering(({ inject }) => [inject(Signature)], { services: real() })
    const services = createServices().bind(Sender, { value: 'fake' })
    expect(await jsonOf(app.request('/'))).toEqual(['by real'])
    expect(await jsonOf(testApp(app, { services }).request('/'))).toEqual(['by fake'])
    expect(await jsonOf(testApp(app).request('/'))).toEqual(['by real'])
  })

  /** An app with a singleton that tells which `env` it was made from, and how many came before. */
  function appWithSingleton() {
    let made = 0
    const factory = ({ env }) => `${env.MAIL_FROM} ${++made}`
    const services = createServices().bind(Sender, { factory, lifetime: 'singleton' })
    return appAnswering(({ inject }) => [inject(Sender)], { services })
  }

  it.each([
    ['alone', undefined],
    ['with one container', createServices()],
  ])('have singletons for each env, %s', async (_, services) => {
    const app = appWithSingleton()
    const one = testApp(app, { services, env: { MAIL_FROM: 'one' } })
    const two = testApp(app, { services, env: { MAIL_FROM: 'two' } })
    expect(await jsonOf(one.request('/'))).toEqual(['one 1'])
    expect(await jsonOf(two.request('/'))).toEqual(['two 2'])
    expect(await jsonOf(one.request('/', { ip: '203.0.113.7' }))).toEqual(['one 1'])
    expect(await jsonOf(app.request('/', {}, { MAIL_FROM: 'live' }))).toEqual(['live 3'])
  })

  it('share singletons between two clients that are given the same env', async () => {
    const [app, env] = [appWithSingleton(), { MAIL_FROM: 'one' }]
    for (const ip of ['203.0.113.7', '203.0.113.8']) {
      expect(await jsonOf(testApp(app, { env, ip }).request('/'))).toEqual(['one 1'])
    }
  })

  it('keep apart the singletons of two apps that are tested with one container', async () => {
    let made = 0
    const shared = createServices().bind(Sender, { factory: () => ++made, lifetime: 'singleton' })
    const services = createServices()
    for (const count of [1, 2]) {
      const app = appAnswering(({ inject }) => [inject(Sender)], { services: shared })
      expect(await jsonOf(testApp(app, { services }).request('/'))).toEqual([count])
    }
  })
})

describe('settled()', () => {
  it('waits for after-response work, the work that asks for, and then disposal', async () => {
    const events = []
    const gate = Promise.withResolvers()
    const Connection = token('Connection')
    const services = createServices().bind(Connection, {
      factory: () => ({}),
      dispose: async () => events.push('disposed'),
    })
    const handle = ({ inject, afterResponse, hono }) => {
      inject(Connection)
      afterResponse('mail', async () => {
        await gate.promise
        events.push('mailed')
        const later = new Promise((resolve) => setTimeout(resolve, 20))
        hono.executionCtx.waitUntil(later.then(() => events.push('counted')))
      })
    }
    const { request, settled } = testApp(appAnswering(handle, { services }))
    expect((await request('/')).status).toBe(204)
    expect(events).toEqual([])
    gate.resolve()
    await settled()
    expect(events).toEqual(['mailed', 'disposed', 'counted'])
  })

  it('waits for a request that was not awaited', async () => {
    const work = vi.fn()
    const app = appAnswering(({ afterResponse }) => afterResponse('work', work))
    const { request, settled } = testApp(app)
    void request('/')
    await settled()
    expect(work).toHaveBeenCalledOnce()
  })

  it('rejects, once, with what a promise given to waitUntil failed with', async () => {
    const app = appAnswering(({ hono }) =>
      hono.executionCtx.waitUntil(Promise.reject(new Error('queue is down'))),
    )
    const { request, settled } = testApp(app)
    await request('/')
    await expect(settled()).rejects.toThrow('queue is down')
    await expect(settled()).resolves.toBeUndefined()
    await Promise.all([request('/'), request('/')])
    await expect(settled()).rejects.toThrow('2 promises given to waitUntil failed')
  })

  it('leaves a failure of afterResponse to the log, as in production', async () => {
    const log = vi.fn()
    const fail = () => Promise.reject(new Error('no mail'))
    const { request, settled } = testApp(
      appAnswering(({ afterResponse }) => afterResponse('mail', fail), { log }),
    )
    await request('/')
    await settled()
    expect(log.mock.calls).toEqual([['GET / failed in afterResponse(mail)', new Error('no mail')]])
  })
})

describe('request()', () => {
  const echo = appAnswering(async ({ request }) => [
    `${request.method} ${request.url}`,
    request.header('Content-Type') ?? null,
    await request.text(),
  ])
  const { request } = testApp(echo, { origin: 'https://shop.example' })

  it('posts json, unless given another method or type', async () => {
    expect(await jsonOf(request('/a?b=1', { json: { é: 1 } }))).toEqual([
      'POST https://shop.example/a?b=1',
      'application/json',
      '{"é":1}',
    ])
    const headers = { 'Content-Type': 'application/merge-patch+json' }
    expect(await jsonOf(request('/a', { method: 'PUT', headers, json: null }))).toEqual([
      'PUT https://shop.example/a',
      'application/merge-patch+json',
      'null',
    ])
  })

  it('takes a URL, a Request and a streamed body, as fetch does', async () => {
    const sent = new Request('http://other.example/a', { method: 'PUT', body: 'text' })
    expect(await jsonOf(request(sent))).toEqual([
      'PUT http://other.example/a',
      'text/plain;charset=UTF-8',
      'text',
    ])
    const init = { method: 'POST', body: new Blob(['flow']).stream() }
    expect(await jsonOf(request(new URL('http://other.example/a'), init))).toEqual([
      'POST http://other.example/a',
      null,
      'flow',
    ])
  })

  it('takes //a for a path, and follows no redirect', async () => {
    const response = await request('//a')
    expect([response.status, response.headers.get('Location')]).toEqual([301, '/a'])
  })

  it.each([
    ['a', {}, '"a" is not a path that starts with a slash, or an http(s) URL'],
    ['/', { ip: 'localhost' }, '"localhost" is not an IP address'],
    ['/', { json: 1, body: '1' }, 'A request has json or a body, not both'],
  ])('refuses %s with %o', async (target, init, message) => {
    await expect(request(target, init)).rejects.toThrow(new TypeError(message))
  })
})

describe('webhook()', () => {
  const secret = 'a-secret-for-tests'
  const receiver = (scheme) =>
    testApp(
      appAnswering(async ({ request }) => {
        const { event, payload } = await verifyWebhook(request, { scheme, secret })
        return { event, payload, ip: request.ip }
      }),
    )

  it('signs a delivery that the app accepts', async () => {
    const delivery = { scheme: github, secret, event: 'push', payload: { ref: 'main' } }
    const response = receiver(github).webhook('/a', { ...delivery, ip: '192.0.2.4' })
    expect(await jsonOf(response)).toEqual({
      event: 'push',
      payload: { ref: 'main' },
      ip: '192.0.2.4',
    })
  })

  it('can sign with the wrong secret or an old time, which the app refuses', async () => {
    const { webhook } = receiver(stripe)
    const forged = await webhook('/a', { scheme: stripe, secret: 'another-secret' })
    const stale = await webhook('/a', { scheme: stripe, secret, timestamp: new Date(0) })
    expect([forged.status, stale.status]).toEqual([401, 401])
  })
})

it.each([
  [{}, {}, 'testApp takes the app that createApp() returned'],
  [new Hono(), { ip: '1.2.3' }, '"1.2.3" is not an IP address'],
  [new Hono(), { services: {} }, 'services must come from createServices()'],
  [new Hono(), { origin: 'https://a.example/v1' }, 'The origin is a scheme and a host'],
])('refuses a wrong set-up at once (%#)', (app, options, message) => {
  expect(() => testApp(app, options)).toThrow(message)
})
