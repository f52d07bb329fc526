import { ForbiddenError, HttpController, text } from 'dunder'
import { describe, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'

const appWith = (get, options) => {
  class Route extends HttpController {
    get() {
      return get(this) ?? 'body'
    }
  }
  return appOf({ '/': Route }, options)
}

/** Sends a request as Workers do, and gives the work that was handed to `waitUntil`. */
const send = async (app) => {
  const work = []
  const response = await app.request('/', {}, {}, { waitUntil: (promise) => work.push(promise) })
  return { response, work }
}

describe('beforeResponse', () => {
  it('runs in order, and of one name only the last', async () => {
    const stamp = (value) => async (response) => response.headers.append('Stamps', value)
    const app = appWith((scope) => {
      scope.beforeResponse('a', stamp('replaced'))
      scope.beforeResponse('b', stamp('b'))
      scope.beforeResponse('a', stamp('a'))
    })
    expect((await app.request('/')).headers.get('Stamps')).toBe('a, b')
  })

  it('can replace the response, and cookies still get there', async () => {
    const app = appWith((scope) => {
      scope.hono.header('Set-Cookie', 'a=1')
      scope.beforeResponse('shout', async (sent) => text((await sent.text()).toUpperCase()))
    })
    const response = await app.request('/')
    expect([await response.text(), response.headers.getSetCookie()]).toEqual(['BODY', ['a=1']])
  })

  it.each([
    [302, () => Response.redirect('http://localhost/b')],
    [403, () => Promise.reject(new ForbiddenError())],
  ])('can add a header to a %i', async (status, answer) => {
    const app = appWith((scope) => {
      scope.beforeResponse('stamp', (response) => response.headers.set('Stamp', 'yes'))
      return answer()
    })
    const response = await app.request('/')
    expect([response.status, response.headers.get('Stamp')]).toEqual([status, 'yes'])
  })

  it('turns a throw into the error response', async () => {
    const app = appWith((scope) =>
      scope.beforeResponse('veto', () => Promise.reject(new ForbiddenError())),
    )
    expect((await app.request('/')).status).toBe(403)
  })
})

describe.each([
  ['alone', (app) => app],
  ['with middleware', (app) => app.use((_, next) => next())],
])('afterResponse, %s', (_, dress) => {
  it('starts after the response is returned, runs in order and is waited for', async () => {
    const events = []
    const app = appWith((scope) => {
      scope.afterResponse('a', () => events.push('replaced'))
      scope.afterResponse('a', async () => events.push('a'))
      scope.afterResponse('b', () => scope.afterResponse('c', () => events.push('c')))
    })
    const { work } = await send(dress(app))
    events.push('returned')
    await Promise.all(work)
    expect(events).toEqual(['returned', 'a', 'c'])
  })

  it('logs a failure by name and goes on, also after an error response', async () => {
    const [log, audit, failure] = [vi.fn(), vi.fn(), new Error('no mail')]
    const app = appWith(
      (scope) => {
        scope.afterResponse('mail', () => Promise.reject(failure))
        scope.afterResponse('audit', audit)
        throw new ForbiddenError()
      },
      { log },
    )
    const { response, work } = await send(dress(app))
    await Promise.all(work)
    expect(response.status).toBe(403)
    expect(log.mock.calls).toEqual([['GET / failed in afterResponse(mail)', failure]])
    expect(audit).toHaveBeenCalledTimes(1)
  })

  it('runs work that is asked for after the response has gone', async () => {
    const [scopes, late] = [[], vi.fn()]
    const { work } = await send(dress(appWith((scope) => void scopes.push(scope))))
    scopes[0].afterResponse('late', late)
    await Promise.all(work)
    expect(late).toHaveBeenCalledTimes(1)
  })
})
