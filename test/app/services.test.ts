import { CurrentApp, CurrentRequest, createServices, HttpController, token } from 'dunder'
import { describe, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'

const Name = token('Name')
const Id = token('Id')

/** An app whose one route answers with what `work` returns, or the message of what it throws. */
function serving(services, work) {
  class Home extends HttpController {
    async get(input) {
      try {
        return { result: await work(input, this) }
      } catch (error) {
        return { result: error.message }
      }
    }
  }
  const logged = []
  const app = appOf({ '/': Home }, { services, log: (_, error) => logged.push(error.message) })
  return {
    app,
    logged,
    ask: async (env) => (await (await app.request('/', {}, env)).json()).result,
  }
}

function counter() {
  let count = 0
  return () => ++count
}

describe('a container', () => {
  it('binds to a value, a factory or a class, and the last binding wins', () => {
    class Greeter {
      constructor({ inject, env }) {
        this.text = `${env.GREETING} ${inject(Name)}`
      }
    }
    class Loud extends Greeter {}
    const services = createServices()
      .bind(Name, { value: 'first' })
      .bind(Name, { factory: () => 'Ada' })
      .bind(Greeter)
    expect(services.resolve(Greeter, { GREETING: 'Hello' }).text).toBe('Hello Ada')
    expect(services.bind(Greeter, { class: Loud }).resolve(Greeter)).toBeInstanceOf(Loud)
  })

  it('tells what is bound from what has a default, and unbinds', () => {
    const services = createServices().bind(Name, { value: undefined })
    expect([services.has(Name), services.isBound(Name), services.resolve(Name)]).toEqual([
      true,
      true,
      undefined,
    ])
    services.unbind(Name).unbind(Name).unbind(CurrentRequest)
    expect([
      services.has(Name),
      services.has(CurrentRequest),
      services.isBound(CurrentRequest),
    ]).toEqual([false, true, false])
    expect(services.has(token('CurrentRequest'))).toBe(false)
  })

  it('refuses a binding it cannot use', () => {
    expect(() => createServices().bind(Name)).toThrow(
      'Bind Name to { class }, { factory } or { value }',
    )
    expect(() => createServices().bind(Name, () => 1)).toThrow('Bind Name to')
    expect(() => createServices().bind(class Db {}, { lifetime: 'app' })).toThrow(
      'The lifetime of Db is',
    )
  })
})

describe('inject', () => {
  it.each([
    ['singleton', [1, 1], [1, 1]],
    ['request', [1, 1], [2, 2]],
    [undefined, [1, 1], [2, 2]],
    ['transient', [1, 2], [3, 4]],
  ])('honours the lifetime %s', async (lifetime, first, second) => {
    const services = createServices().bind(Id, { factory: counter(), lifetime })
    const { ask } = serving(services, ({ inject }, controller) => [
      inject(Id),
      controller.inject(Id),
    ])
    expect([await ask(), await ask()]).toEqual([first, second])
  })

  it.each([
    ['Workers', () => ({ MODE: 'live' })],
    ['Deno', () => ({ remoteAddr: { hostname: '203.0.113.7' } })],
    ['Bun', () => ({ requestIP: () => null })],
    ['Node', () => ({ incoming: { socket: {} }, outgoing: {} })],
  ])('makes a singleton once, though %s passes a new object with each request', async (_, host) => {
    const services = createServices().bind(Id, { factory: counter(), lifetime: 'singleton' })
    const { ask } = serving(services, ({ inject }) => inject(Id))
    expect([await ask(host()), await ask(host())]).toEqual([1, 1])
  })

  it('gives each app its own singletons', async () => {
    const services = createServices().bind(Id, { factory: counter(), lifetime: 'singleton' })
    const [one, two] = [1, 2].map(() => serving(services, ({ inject }) => inject(Id)))
    expect([await one.ask(), await two.ask(), await one.ask()]).toEqual([1, 2, 1])
  })

  it('has the request, the app and env', async () => {
    const services = createServices().bind(Name, {
      factory: ({ env, inject }) => env.NAME + inject(CurrentRequest).path,
    })
    const { ask, app } = serving(services, ({ inject }) => [
      inject(Name),
      inject(CurrentApp) === app,
    ])
    expect(await ask({ NAME: 'Ada' })).toEqual(['Ada/', true])
  })

  const Mailer = token('Mailer')
  it.each([
    [(services) => services, 'Nothing is bound to Id: Mailer → Name → Id'],
    [
      (services) =>
        services.bind(Id, { factory: ({ inject }) => inject(Mailer), lifetime: 'transient' }),
      'Mailer depends on itself: Mailer → Name → Id → Mailer',
    ],
    [
      (services) => services.bind(Id, { factory: () => 1 }),
      'A singleton cannot keep Id, which lasts one request: Mailer → Name → Id',
    ],
  ])('names the chain of a fault, across an await', async (change, message) => {
    const later = async ({ inject }) => (await null) ?? inject(Name)
    const services = createServices()
      .bind(Mailer, { factory: later, lifetime: 'singleton' })
      .bind(Name, { factory: ({ inject }) => inject(Id), lifetime: 'transient' })
    expect(await serving(change(services), ({ inject }) => inject(Mailer)).ask()).toBe(message)
  })

  it('says so when the app has no services', async () => {
    expect(await serving(undefined, ({ inject }) => inject(Name)).ask()).toBe(
      'Cannot inject Name: createApp has no services',
    )
  })

  it('tries a singleton again after it failed to start', async () => {
    const next = counter()
    const factory = async () => (next() === 1 ? Promise.reject(new Error('down')) : 'up')
    const { ask } = serving(
      createServices().bind(Id, { factory, lifetime: 'singleton' }),
      ({ inject }) => inject(Id),
    )
    expect([await ask(), await ask()]).toEqual(['down', 'up'])
  })

  it("disposes of a request's services last, in reverse, past a failure", async () => {
    const events = []
    class Pool {
      [Symbol.dispose]() {
        events.push('pool')
      }
    }
    class Connection {
      constructor({ inject }) {
        inject(Pool)
      }
      async [Symbol.asyncDispose]() {
        events.push('connection')
      }
    }
    const services = createServices()
      .bind(Pool, { lifetime: 'singleton' })
      .bind(Connection)
      .bind(Name, {
        factory: async ({ inject }) => inject(Connection) && 'query',
        dispose: (name) => events.push(name),
      })
      .bind(Id, {
        factory: () => 1,
        lifetime: 'transient',
        dispose: () => Promise.reject(new Error('stuck')),
      })
    const { ask, logged } = serving(services, async ({ inject, afterResponse }) => {
      await inject(Name)
      inject(Id)
      afterResponse('audit', () => events.push('audit'))
    })
    await ask()
    await vi.waitFor(() => expect(events).toEqual(['audit', 'query', 'connection']))
    expect(logged).toEqual(['stuck'])
  })
})

it('does not dispose of a service through another binding that hands it on', async () => {
  const closed = []
  const closing = (name) => ({ [Symbol.dispose]: () => closed.push(name) })
  const [Pool, Later, Last] = ['Pool', 'Later', 'Last'].map(token)
  const services = createServices()
    .bind(Last, { factory: () => closing('last') })
    .bind(Pool, { factory: () => closing('pool'), lifetime: 'singleton' })
    .bind(Later, { factory: async () => closing('later'), lifetime: 'singleton' })
    .bind(Name, { factory: ({ inject }) => inject(Pool) })
    .bind(Id, { factory: async ({ inject }) => await inject(Later) })
  class Home extends HttpController {
    async get({ inject }) {
      await Promise.all([Last, Name, Id].map(inject))
    }
  }
  await appOf({ '/': Home }, { services }).request('/')
  await vi.waitFor(() => expect(closed).toContain('last'))
  expect(closed).toEqual(['last'])
})
