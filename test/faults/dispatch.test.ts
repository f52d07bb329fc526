// An app with only Dunder's own guards skips Hono's dispatch. A client must not be able to tell.
import { ExceptionHandler, HttpController, NotFoundError } from 'dunder'
import { rateLimit } from 'dunder/rate-limit'
import { memoryStore } from 'dunder/store'
import fc from 'fast-check'
import { setCookie } from 'hono/cookie'
import { expect, it } from 'vitest'
import { appOf, from } from '../support/app.ts'

const classes = {
  '/users/__id': class extends HttpController {
    enter() {
      setCookie(this.hono, 'seen', '1')
      if (this.segment === 'none') throw new NotFoundError()
      if (this.segment === 'bug') throw new Error('A bug')
    }
    get() {
      return { id: this.params.id, query: this.request.query() }
    }
    post() {
      this.hono.status(201)
      return this.request.body()
    }
  },
  '/users/_error': class extends ExceptionHandler {
    exec({ status }) {
      if (status === 405) throw new Error('A bug in the handler')
      return `Sorry: ${status}`
    }
  },
}

function limitedApp(options) {
  const limiter = rateLimit({ window: 3600, ...options })
  return appOf(classes, { log() {} }).use(limiter)
}

it('answers any request alike, with and without Hono middleware', async () => {
  const direct = limitedApp({ limit: 1e6 })
  const dressed = limitedApp({ limit: 1e6 }).use((_, next) => next())
  const pieces = '/ // /a /none /bug /%61 /%zz /é /%2F /.. ?a=1 ?a[=%ff'.split(' ')
  const requests = fc.record({
    method: fc.constantFrom('GET', 'HEAD', 'POST', 'PUT', 'OPTIONS', 'ENTER'),
    start: fc.constantFrom('/users', '/Users', '/other'),
    rest: fc.array(fc.constantFrom(...pieces), { maxLength: 3 }),
  })
  const statuses = new Set()
  const property = fc.asyncProperty(requests, async ({ method, start, rest }) => {
    const answer = async (app) => {
      const response = await app.request(start + rest.join(''), { method }, from('8.8.8.8'))
      statuses.add(response.status)
      // These two tell the time.
      const headers = [...response.headers].filter(([name]) => !/^ratelimit$|reset$/.test(name))
      return [response.status, headers, await response.text()]
    }
    expect(await answer(direct)).toEqual(await answer(dressed))
  })
  await fc.assert(property, { seed: 1, numRuns: 1000 })
  expect([...statuses].sort()).toEqual([200, 201, 204, 301, 308, 400, 404, 500])
})

it('counts HEAD, which goes through Hono, and GET, which does not, against one limit', async () => {
  const store = memoryStore()
  const [one, other] = [limitedApp({ store, limit: 3 }), limitedApp({ store, limit: 3 })]
  const status = async (app, method) =>
    (await app.request('/users/1', { method }, from('8.8.8.8'))).status
  expect([
    await status(one, 'HEAD'),
    await status(other, 'GET'),
    await status(one, 'GET'),
    await status(other, 'HEAD'),
    await status(one, 'GET'),
  ]).toEqual([200, 200, 200, 429, 429])
})
