import { ExceptionHandler, ForbiddenError, HttpController, HttpError, redirect } from 'dunder'
import { describe, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'

const throwing = (thrown) =>
  class extends HttpController {
    get() {
      throw thrown
    }
  }

const handling = (exec) =>
  class extends ExceptionHandler {
    exec(error) {
      return exec(error, this)
    }
  }

const named = (name) => handling((error) => `${name}: ${error.code}`)
const quiet = { log: () => {} }

const outcome = async (app, path, init) => {
  const response = await app.request(path, init)
  return `${response.status} ${await response.text()}`
}

describe('an _error file', () => {
  const app = appOf({
    '/_error': named('root'),
    '/a/_error': named('a'),
    '/a/b': throwing(new ForbiddenError()),
    '/c': throwing(new ForbiddenError()),
    '/d/_error': handling(() => undefined),
    '/e/_error': handling(() => Promise.reject(new ForbiddenError())),
    '/f/_error': handling(() => redirect('/login')),
  })

  it.each([
    ['/a/b', '403 a: forbidden'],
    ['/a', '404 a: not_found'],
    ['/a/b/c/d', '404 a: not_found'],
    ['/c', '403 root: forbidden'],
    ['/ab', '404 root: not_found'],
  ])('answers for its own folder and not its siblings: %s', async (path, expected) => {
    expect(await outcome(app, path)).toBe(expected)
  })

  it('passes the error up by returning nothing, and another by throwing it', async () => {
    expect(await outcome(app, '/d/x')).toBe('404 root: not_found')
    expect(await outcome(app, '/e/x')).toBe('403 root: forbidden')
  })

  it('chooses the status by returning a response', async () => {
    expect(await outcome(app, '/f/x')).toBe('302 ')
  })

  it('at the root answers a path that cannot be decoded', async () => {
    expect(await outcome(app, '/%ff')).toBe('400 root: malformed_path')
  })

  it('sees the context so far, the params, and what was thrown as the cause', async () => {
    class Root extends HttpController {
      enter() {
        return { user: 'ada' }
      }
    }
    const Handler = handling(({ cause }, { context, params }) => [cause.message, context, params])
    const classes = { '/': Root, '/_error': Handler, '/__id': throwing(new Error('oops')) }
    expect(await outcome(appOf(classes, quiet), '/7')).toBe(
      '500 ["oops",{"user":"ada"},{"id":"7"}]',
    )
  })

  it('leaves a bare 500 when it throws and none is above it, and both are logged', async () => {
    const log = vi.fn()
    const Broken = handling(() => Promise.reject(new Error('second')))
    const broken = appOf({ '/_error': Broken, '/a': throwing(new Error('first')) }, { log })
    expect(await outcome(broken, '/a')).toMatch(/^500 .*"detail":"Internal Server Error"}$/)
    expect(log.mock.calls.map(([, error]) => error.message)).toEqual(['first', 'second'])
  })

  it.each([
    [new ForbiddenError(), '403 a: forbidden'],
    ['a string', '500 a: internal_server_error'],
  ])('answers what app.use middleware throws: %s', async (thrown, expected) => {
    const guarded = appOf({ '/a/_error': named('a') }, quiet).use(() => Promise.reject(thrown))
    expect(await outcome(guarded, '/a/b')).toBe(expected)
  })
})

describe.each([
  ['alone', (app) => app],
  ['with middleware', (app) => app.use((_, next) => next())],
])('app.onError and app.notFound, %s', (_, dress) => {
  const create = () =>
    dress(
      appOf(
        {
          '/fails': throwing(new RangeError('too far')),
          '/own/_error': named('own'),
          '/own/fails': throwing(new Error()),
        },
        quiet,
      ),
    )

  it('come after the _error files', async () => {
    const app = create()
      .onError((_, c) => c.text('onError', 500))
      .notFound((c) => c.text('notFound', 404))
    expect(await outcome(app, '/fails')).toBe('500 onError')
    expect(await outcome(app, '/missing')).toBe('404 notFound')
    expect(await outcome(app, '/own/fails')).toBe('500 own: internal_server_error')
    expect(await outcome(app, '/own/missing')).toBe('404 own: not_found')
  })

  it('onError is given the very error that was thrown', async () => {
    const app = create().onError((error, c) => c.text(String(error), 500))
    expect(await outcome(app, '/fails')).toBe('500 RangeError: too far')
  })

  it('onError is given a refusal itself, not its cause', async () => {
    const refusal = new HttpError(409, 'Paid', { cause: new Error('constraint') })
    const app = dress(appOf({ '/': throwing(refusal) })).onError((error, c) =>
      c.text(error.message, 500),
    )
    expect(await outcome(app, '/')).toBe('500 Paid')
  })

  it('onError is not asked about a path with no route, as in Hono', async () => {
    const app = create().onError((_, c) => c.text('onError', 500))
    expect((await app.request('/missing')).status).toBe(404)
  })

  it('notFound leaves other errors alone', async () => {
    const app = create().notFound((c) => c.text('notFound', 404))
    expect(await outcome(app, '/fails')).toMatch(/^500 .*internal_server_error/)
  })

  it('leave a bare 500 when they throw', async () => {
    const app = create().notFound(() => Promise.reject(new Error('secret')))
    expect(await outcome(app, '/missing')).toMatch(/^500 .*"detail":"Internal Server Error"}$/)
  })
})
