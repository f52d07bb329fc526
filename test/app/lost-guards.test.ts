import { HttpController } from 'dunder'
import { describe, expect, it } from 'vitest'
import { appOf } from '../support/app.ts'
import { summary } from '../support/built-app.ts'
import { groupApp } from '../support/group-app.ts'

const refuse = (c) => c.text('refused', 401)
const post = { method: 'POST' }

class Guarded extends HttpController {
  static input = { post: { use: [refuse] } }
  post() {
    return 'open'
  }
}

it('refuses to serve a class whose input names no method', async () => {
  class Misspelt extends Guarded {
    static input = { POST: { use: [refuse] } }
  }
  const logged = []
  const app = appOf({ '/': Misspelt }, { log: (_, error) => logged.push(error.message) })
  expect(await summary(app.request('/', post))).toBe('500 internal_server_error')
  expect(logged).toEqual(['routes/index.ts: input.POST names no method'])
})

describe.each([
  ['a route file', (Class) => appOf({ '/': Class })],
  ['a declared route', (Class) => groupApp((router) => router.post('/', [Class, 'post'])).app],
])('as %s, a controller', (_, serve) => {
  it("keeps its base's rules for a method that it gives none", async () => {
    class Child extends Guarded {
      static input = { get: {} }
      get() {}
    }
    expect(await summary(serve(Child).request('/', post))).toBe('401 refused')
  })

  it('runs the wrapper that an instance puts over its method', async () => {
    class Wrapped extends HttpController {
      constructor(frame) {
        super(frame)
        this.post = () => new Response('refused', { status: 401 })
      }
      post() {
        return 'open'
      }
    }
    expect(await summary(serve(Wrapped).request('/', post))).toBe('401 refused')
  })
})

it('shows middleware the decoded path also when Hono is skipped', async () => {
  class Docs extends HttpController {
    static use = [(c, next) => (c.req.path.includes('/private') ? refuse(c) : next())]
    get() {
      return 'open'
    }
  }
  const app = appOf({ '/docs/__...path': Docs })
  expect(await summary(app.request('/docs/%70rivate/a'))).toBe('401 refused')
})
