import { ForbiddenError, HttpController, redirect, UnauthorizedError } from 'dunder'
import { validator } from 'dunder/validation'
import { describe, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'

class ShowsContext extends HttpController {
  get() {
    return this.context
  }
}

const entering = (enter) =>
  class extends ShowsContext {
    enter(scope) {
      return enter(this, scope)
    }
  }

const json = async (app, path, init) => (await app.request(path, init)).json()
const quiet = { log: () => {} }

describe('context', () => {
  it('lets the nearest enter() win a shared key, and keeps inherited as it was', async () => {
    class Leaf extends HttpController {
      enter() {
        return { role: 'leaf' }
      }
      get() {
        return { inherited: this.inherited, context: this.context }
      }
    }
    const app = appOf({ '/': entering(() => ({ role: 'root', id: 1 })), '/a': Leaf })
    expect(await json(app, '/a')).toEqual({
      inherited: { role: 'root', id: 1 },
      context: { role: 'leaf', id: 1 },
    })
  })

  it("never shows a route its sibling's, nor an earlier request's", async () => {
    const app = appOf({
      '/a': entering(() => ({ a: 1 })),
      '/b': entering(() => ({ b: 2 })),
      '/c': ShowsContext,
    })
    const seen = [await json(app, '/a'), await json(app, '/b'), await json(app, '/c')]
    expect(seen).toEqual([{ a: 1 }, { b: 2 }, {}])
  })

  it('does not write to an object that enter() returns', async () => {
    const shared = { plan: 'free' }
    await appOf({ '/': entering(() => shared), '/a': entering(() => ({ a: 1 })) }).request('/a')
    expect(shared).toEqual({ plan: 'free' })
  })

  it('gives each level its own segment and all the params', async () => {
    const note = (key) => entering(({ segment, params }) => ({ [key]: [segment, params] }))
    const app = appOf({ '/a': note('a'), '/a/__': note('any'), '/a/__/__id': note('id') })
    expect(await json(app, '/a/x%20y/7')).toEqual({
      a: ['a', { id: '7' }],
      any: ['x y', { id: '7' }],
      id: ['7', { id: '7' }],
    })
  })

  it('waits for any thenable', async () => {
    // biome-ignore lint/suspicious/noThenProperty: a query builder looks like this
    const query = { then: (resolve) => resolve({ rows: 3 }) }
    expect(await json(appOf({ '/': entering(() => query) }), '/')).toEqual({ rows: 3 })
  })

  it("gives the handler's argument what the controller has", async () => {
    class Leaf extends HttpController {
      get({ context, params, request, env, once }) {
        return [context, params, request.header('X-A'), env.NAME, once('n', () => 5)]
      }
    }
    const app = appOf({ '/': entering(() => ({ a: 1 })), '/__id': Leaf })
    const response = await app.request('/7', { headers: { 'X-A': 'b' } }, { NAME: 'test' })
    expect(await response.json()).toEqual([{ a: 1 }, { id: '7' }, 'b', 'test', 5])
  })

  it('makes one controller a request, for both enter() and the handler', async () => {
    class Counter extends HttpController {
      count = 0
      enter() {
        this.count++
      }
      get() {
        return [this.count]
      }
    }
    const app = appOf({ '/': Counter })
    expect([await json(app, '/'), await json(app, '/')]).toEqual([[1], [1]])
  })
})

describe('a guard', () => {
  const statusBelow = async (Guard) => {
    const below = vi.fn()
    const app = appOf({ '/admin': Guard, '/admin/users': entering(below) }, quiet)
    const { status } = await app.request('/admin/users')
    return { status, passed: below.mock.calls.length > 0 }
  }

  it.each([
    ['a response', () => redirect('/login'), 302],
    ['a promise of a response', async () => redirect('/login'), 302],
    ['a rejection', () => Promise.reject(new UnauthorizedError()), 401],
    ['false', () => false, 500],
    ['a string', () => 'no', 500],
  ])('stops the request by returning %s', async (_, enter, status) => {
    expect(await statusBelow(entering(enter))).toEqual({ status, passed: false })
  })

  it('stops the request when it returns an error that it meant to throw', async () => {
    expect((await statusBelow(entering(() => new ForbiddenError()))).passed).toBe(false)
  })

  class FieldGuard extends ShowsContext {
    enter = () => {
      throw new ForbiddenError()
    }
  }

  it('written as a field is never skipped for its own route', async () => {
    expect((await appOf({ '/': FieldGuard }, quiet).request('/')).ok).toBe(false)
  })

  it('written as a field is never skipped for the routes below', async () => {
    expect((await statusBelow(FieldGuard)).passed).toBe(false)
  })
})

describe('once', () => {
  it('runs the work of a shared abstract controller once a request', async () => {
    let signIns = 0
    class SignedIn extends ShowsContext {
      async enter() {
        return { user: await this.once('user', async () => ++signIns) }
      }
    }
    const app = appOf({ '/a': class extends SignedIn {}, '/a/b': class extends SignedIn {} })
    expect([await json(app, '/a/b'), await json(app, '/a/b')]).toEqual([{ user: 1 }, { user: 2 }])
  })

  it('keeps names apart, and remembers undefined', async () => {
    const nothing = vi.fn()
    const Leaf = entering((self) => {
      self.once('constructor', nothing)
      self.once('constructor', nothing)
      return { a: self.once('a', () => 1), b: self.once('b', () => 2), c: self.once('a', () => 3) }
    })
    expect(await json(appOf({ '/': Leaf }), '/')).toEqual({ a: 1, b: 2, c: 1 })
    expect(nothing).toHaveBeenCalledTimes(1)
  })

  it('throws to every caller what the work threw', async () => {
    const refuse = vi.fn(() => {
      throw new ForbiddenError()
    })
    const app = appOf({
      '/': entering((self) => void expect(() => self.once('check', refuse)).toThrow()),
      '/a': entering((self) => self.once('check', refuse)),
    })
    expect((await app.request('/a')).status).toBe(403)
    expect(refuse).toHaveBeenCalledTimes(1)
  })
})

describe('static use', () => {
  const recorder = () => {
    const events = []
    const around = (name) => async (_, next) => {
      events.push(name)
      await next()
      events.push(`/${name}`)
    }
    return { events, around, step: (name) => entering(() => void events.push(name)) }
  }

  it("runs from the root down, each level's before its enter(), and unwinds", async () => {
    const { events, around, step } = recorder()
    const app = appOf({
      '/': class extends step('root') {
        static use = [around('a'), around('b')]
      },
      '/x/y': class extends step('leaf') {
        static use = [around('c')]
        static input = { get: { use: [around('get')] } }
      },
    }).use(around('app'))
    await app.request('/x/y')
    expect(events.join(' ')).toBe('app a b root c leaf get /get /c /b /a /app')
  })

  it("adds to the base class's, which runs once however many levels share it", async () => {
    const { events, around } = recorder()
    class Base extends ShowsContext {
      static use = [around('base')]
    }
    class Own extends Base {
      static use = [around('own')]
    }
    const app = appOf({ '/a': class extends Base {}, '/a/b': Own, '/c': Own })
    await app.request('/a/b')
    await app.request('/c')
    expect(events.join(' ')).toBe('base own /own /base base own /own /base')
  })

  it('does not run for a sibling, a 404 or a 405', async () => {
    const { events, around } = recorder()
    class Used extends ShowsContext {
      static use = [around('used')]
    }
    const app = appOf({ '/a': Used, '/b': ShowsContext })
    await app.request('/b')
    await app.request('/a/missing')
    await app.request('/a', { method: 'PUT' })
    expect(events).toEqual([])
  })

  it('shares variables and parameters with the controller', async () => {
    class Leaf extends HttpController {
      static use = [
        (c, next) => {
          c.set('seen', c.req.param('id'))
          return next()
        },
      ]
      get() {
        return [this.hono.get('seen'), this.hono.req.param()]
      }
    }
    expect(await json(appOf({ '/__id': Leaf }), '/a%2Fb')).toEqual(['a/b', { id: 'a/b' }])
  })

  it.each([
    [[() => {}], 'routes/a.ts middleware neither answered nor awaited next()'],
    [[(_, next) => next().then(next)], 'routes/a.ts middleware called next() twice'],
    [['cors'], 'routes/a.ts: use takes Hono middleware'],
  ])('names the file of a mistake (%#)', async (use, message) => {
    const log = vi.fn()
    const app = appOf({ '/a': Object.assign(class extends ShowsContext {}, { use }) }, { log })
    expect((await app.request('/a')).status).toBe(500)
    expect(log.mock.calls[0][1].message).toBe(message)
  })
})

describe('an enter written as a field', () => {
  it('is named in the log when its result is not understood', async () => {
    class Route extends ShowsContext {
      enter = () => false
    }
    const log = vi.fn()
    expect((await appOf({ '/a': Route }, { log }).request('/a')).status).toBe(500)
    expect(log.mock.calls[0][1].message).toBe(
      'routes/a.ts enter() must return an object, a Response or nothing',
    )
  })
})

describe('a chain', () => {
  const send = (app, path) => app.fetch(new Request(`http://localhost${path}`))

  it('is synchronous once loaded, while no step returns a promise', async () => {
    const app = appOf({
      '/': entering(() => ({ a: 1 })),
      '/__': entering(() => ({ b: 2 })),
      '/__/now': entering(() => ({ c: 3 })),
      '/__/later': entering(async () => ({ c: 3 })),
    })
    await Promise.all([send(app, '/x/now'), send(app, '/x/later')])
    for (const path of ['/x/now', '/x/missing', '/x/Now']) {
      expect(send(app, path)).toBeInstanceOf(Response)
    }
    expect(send(app, '/x/later')).toBeInstanceOf(Promise)
  })

  it('stays synchronous through schemas that need no body', async () => {
    class Search extends HttpController {
      static input = { get: { query: validator({ page: 'required|integer' }) } }
      get({ query }) {
        return query
      }
    }
    const app = appOf({ '/': Search })
    await send(app, '/')
    expect(await send(app, '/?page=2').json()).toEqual({ page: 2 })
    expect(send(app, '/?page=two').status).toBe(422)
  })
})

describe('two apps', () => {
  it('share no middleware, handlers, settings or log, even with the same classes', async () => {
    const classes = { '/': ShowsContext, '/fail': entering(() => Promise.reject(new Error('no'))) }
    const logs = [vi.fn(), vi.fn()]
    const loud = appOf(classes, { debug: true, log: logs[0] })
    const plain = appOf(classes, { log: logs[1] })
    loud.use('/', async (c) => c.text('loud')).notFound((c) => c.text('lost', 404))

    expect(await (await loud.request('/')).text()).toBe('loud')
    expect(await json(loud, '/fail')).toHaveProperty('stack')
    expect(logs[1]).not.toHaveBeenCalled()
    expect(await json(plain, '/')).toEqual({})
    expect(await json(plain, '/fail')).not.toHaveProperty('stack')
    expect(await json(plain, '/missing')).toMatchObject({ code: 'not_found' })
  })
})
