import { createApp, ForbiddenError, guard, HttpController, UnauthorizedError } from 'dunder'
import { createJwt } from 'dunder/auth'
import { events } from 'dunder/events'
import { cors } from 'dunder/headers'
import { rateLimit } from 'dunder/rate-limit'
import { pageCache } from 'dunder/view'
import { github, webhook } from 'dunder/webhook'
import { beforeEach, describe, expect, it } from 'vitest'
import { appOf, from } from '../support/app.ts'
import { builtApp, summary } from '../support/built-app.ts'

let ran = []
let logged = []
beforeEach(() => {
  ran = []
  logged = []
})
const log = (_, error) => logged.push(error?.message)
const as = (user, method = 'GET') => ({ method, headers: { 'X-User': user } })

const noting = (name, options = {}) => guard({ name, check: () => void ran.push(name), ...options })

const signedIn = guard({
  name: 'signed-in',
  async check({ request }) {
    ran.push('signed-in')
    const user = request.header('X-User')
    if (!user) throw new UnauthorizedError()
    return { user }
  },
})
const admin = guard({
  name: 'admin',
  needs: [signedIn],
  check({ context }) {
    if (context.user !== 'root') throw new ForbiddenError()
  },
})
const member = guard({
  name: 'member',
  needs: [signedIn],
  at: '/companies/__',
  check({ context }) {
    ran.push('member')
    if (context.company !== `${context.user}-ltd`) throw new ForbiddenError()
  },
})

/** A class whose handlers show the context. */
function controller(statics = {}, enter = undefined) {
  class Shown extends HttpController {
    get() {
      return this.context
    }
    put() {
      return this.context
    }
  }
  if (enter) Shown.prototype.enter = enter
  return Object.assign(Shown, statics)
}

function enterCompany() {
  ran.push('enter')
  return { company: this.segment }
}

describe('static guards', () => {
  it('guard their path and all below it, and add to the context', async () => {
    const app = appOf({
      '/account': controller({ guards: [signedIn] }),
      '/account/keys': controller(),
      '/about': controller(),
    })
    expect(await summary(app.request('/account/keys'))).toBe('401 unauthorized')
    expect(await summary(app.request('/account/keys', as('ada')))).toBe('200 {"user":"ada"}')
    expect((await app.request('/account', { method: 'HEAD' })).status).toBe(401)
    expect(await summary(app.request('/about'))).toBe('200 {}')
  })

  it("run between use and enter(), and a method's between its use and its schemas", async () => {
    const use = (name) => [(_, next) => ran.push(name) && next()]
    const validate = (value) => ran.push('schema') && { value }
    const get = {
      query: { '~standard': { validate } },
      guards: [noting('own guard')],
      use: use('own use'),
    }
    const app = appOf({
      '/': controller({ guards: [noting('root')] }),
      '/a': controller({ use: use('use'), guards: [noting('guard')], input: { get } }, () => {
        ran.push('enter')
      }),
    })
    await app.request('/a')
    expect(ran).toEqual(['root', 'use', 'guard', 'enter', 'own use', 'own guard', 'schema'])
  })

  it('are in `inherited` for the enter() of their own file', async () => {
    function enter() {
      return { seen: this.inherited.user }
    }
    const app = appOf({ '/a': controller({ guards: [signedIn] }, enter) })
    expect(await summary(app.request('/a', as('ada')))).toBe('200 {"user":"ada","seen":"ada"}')
  })

  it.each([
    [new Response('no', { status: 403 }), '403 no'],
    [new ForbiddenError(), '403 forbidden'],
    [null, '200 {}'],
    [false, '500 internal_server_error'],
    ['no', '500 internal_server_error'],
  ])('treat the result %s as enter() does', async (result, answer) => {
    const guards = [guard({ name: 'one', check: async () => result })]
    expect(await summary(appOf({ '/a': controller({ guards }) }, { log }).request('/a'))).toBe(
      answer,
    )
  })
})

it('sends what a guard returns in place of the handler, if that is a stream of events', async () => {
  const notice = guard({ name: 'notice', check: () => events(() => [{ data: 'closed' }]) })
  const response = await appOf({ '/a': controller({ guards: [notice] }) }).request('/a')
  expect(await response.text()).toContain('data: "closed"')
})

describe('a guard in app.use', () => {
  const deny = (c, _next) => c.text('no', 403)

  it('that is written with a slash also covers the path without', async () => {
    const app = appOf({ '/admin': controller() }).use('/admin/', deny)
    expect((await app.request('/admin')).status).toBe(403)
  })

  it('that is written without one also covers a Hono route that has it', async () => {
    const app = appOf({}).use('/docs', deny)
    app.get('/docs/', (c) => c.text('secret'))
    expect((await app.request('/docs/')).status).toBe(403)
  })
})

describe('needs', () => {
  it('run first, and once however often they are listed or needed', async () => {
    const app = appOf({
      '/': controller({ guards: [admin, signedIn] }),
      '/a': controller({ guards: [signedIn], input: { get: { guards: [admin] } } }),
    })
    expect(await summary(app.request('/a', as('root')))).toBe('200 {"user":"root"}')
    expect(ran).toEqual(['signed-in'])
    expect(await summary(app.request('/a'))).toBe('401 unauthorized')
    expect(await summary(app.request('/a', as('ada')))).toBe('403 forbidden')
  })

  it('bring their own needs, however deep', async () => {
    const auditor = noting('auditor', { needs: [admin] })
    const app = appOf({ '/a': controller({ guards: [auditor] }) })
    expect((await app.request('/a', as('root'))).status).toBe(200)
    expect(ran).toEqual(['signed-in', 'auditor'])
    expect((await app.request('/a', as('ada'))).status).toBe(403)
  })

  it('hold a guard back while one of them waits for its file', async () => {
    const guards = [noting('auditor', { needs: [member] })]
    const app = appOf({ '/companies/__': controller({ guards }, enterCompany) })
    expect((await app.request('/companies/ada-ltd', as('ada'))).status).toBe(200)
    expect(ran).toEqual(['signed-in', 'enter', 'member', 'auditor'])
  })

  it('are not replaced by what a later enter() puts under the same key', async () => {
    function enter() {
      return { user: this.segment }
    }
    const app = appOf({
      '/users': controller({ guards: [signedIn] }),
      '/users/__': controller({ input: { put: { guards: [admin] } } }, enter),
    })
    expect(await summary(app.request('/users/root', as('ada', 'PUT')))).toBe('403 forbidden')
    expect(await summary(app.request('/users/ada', as('root', 'PUT')))).toBe('200 {"user":"root"}')
    expect(await summary(app.request('/users/bob', as('ada')))).toBe('200 {"user":"bob"}')
  })
})

describe('at', () => {
  it("waits for that file's enter(), while its needs do not", async () => {
    const app = appOf({ '/companies/__': controller({ guards: [member] }, enterCompany) })
    expect((await app.request('/companies/ada-ltd', as('ada'))).status).toBe(200)
    expect(ran).toEqual(['signed-in', 'enter', 'member'])
    expect((await app.request('/companies/ada-ltd', as('bob'))).status).toBe(403)
  })

  it("sees that file's context, whatever a file below puts in its place", async () => {
    const app = appOf({
      '/companies/__': controller({}, enterCompany),
      '/companies/__/partners/__': controller(
        { input: { get: { guards: [member] } } },
        enterCompany,
      ),
    })
    const ask = (path) => summary(app.request(`/companies/${path}`, as('ada')))
    expect(await ask('bob-ltd/partners/ada-ltd')).toBe('403 forbidden')
    expect(await ask('ada-ltd/partners/bob-ltd')).toBe('200 {"company":"bob-ltd","user":"ada"}')
  })

  it('is a mistake on a route outside that path', async () => {
    const app = appOf({ '/reports': controller({ guards: [member] }) }, { log })
    expect((await app.request('/reports', as('ada'))).status).toBe(500)
    expect(logged[0]).toMatch(/^routes\/reports.ts: the guard member is at '\/companies\/__'/)
  })
})

describe("a method's guards", () => {
  it('leave the other methods open, and cover HEAD with GET', async () => {
    const app = appOf({
      '/a': controller({ input: { put: { guards: [signedIn] } } }),
      '/b': controller({ input: { get: { guards: [signedIn] } } }),
    })
    const statuses = ['GET /a', 'PUT /a', 'HEAD /b', 'PUT /b'].map(async (line) => {
      const [method, path] = line.split(' ')
      return (await app.request(path, { method })).status
    })
    expect(await Promise.all(statuses)).toEqual([200, 401, 401, 200])
  })

  it("add to its base's, as the class's do", async () => {
    const Base = controller({ guards: [noting('a')], input: { get: { guards: [noting('c')] } } })
    class Middle extends Base {}
    class Own extends Middle {
      static guards = [noting('b')]
      static input = { get: { guards: [noting('d')] } }
    }
    await appOf({ '/a': Own }).request('/a')
    expect(ran).toEqual(['a', 'b', 'c', 'd'])
  })
})

describe('guards of declared routes', () => {
  it("are those of the folder, the controller, the route's options and the method", async () => {
    const { ask } = await builtApp({
      'app/guards.ts': `import { guard } from 'dunder'
        export const noting = (name) =>
          guard({ name, check: ({ context }) => ({ ran: [...(context.ran ?? []), name] }) })`,
      'routes/api.ts': `import { HttpController } from 'dunder'
        import { noting } from '../app/guards.ts'
        export default class extends HttpController<'/api'> { static guards = [noting('folder')] }`,
      'app/controllers/NotesController.ts': `import { HttpController } from 'dunder'
        import { noting } from '../guards.ts'
        export default class extends HttpController {
          static guards = [noting('class')]
          static input = { listAction: { guards: [noting('method')] } }
          listAction({ context }) { return context.ran.join() }
        }`,
      'routes/api.routes.ts': `import { convention, defineRoutes } from 'dunder/routing'
        import { noting } from '../app/guards.ts'
        export default defineRoutes((router) => {
          router.get('/me', { guards: [noting('route')] }, ({ context }) => context.ran.join())
          router.get('/all', { guards: [noting('route')] }, 'NotesController::listAction')
        }, convention())`,
    })
    expect(await ask('/api/me')).toBe('200 folder,route')
    expect(await ask('/api/all')).toBe('200 folder,class,route,method')
    expect(await ask('/api/notes/list')).toBe('200 folder,class,method')
  })
})

describe('requireGuards', () => {
  const jwt = createJwt({ secret: 's'.repeat(32) })
  const strict = (classes) => appOf(classes, { requireGuards: true, log })

  it('refuses a method with no guard before anything of it runs, and names the remedy', async () => {
    const use = [cors(), (_, next) => ran.push('use') && next()]
    const app = strict({
      '/a': controller({ use, input: { get: { public: true } } }, () => void ran.push('enter')),
    })
    const response = await app.request('/a', { method: 'PUT' })
    expect([response.status, response.headers.get('Access-Control-Allow-Origin')]).toEqual([
      500,
      '*',
    ])
    expect(ran).toEqual([])
    expect(logged).toEqual([
      'routes/a.ts: put() has no guard, and the app has requireGuards. Give it a guard, or put public: true in its rules.',
    ])
    expect((await app.request('/a')).status).toBe(200)
    expect((await app.request('/a', { method: 'OPTIONS' })).status).toBe(204)
    expect((await app.request('/nowhere')).status).toBe(404)
  })

  it('refuses HEAD too, a `public` that is not true, and a rate limit as the only check', async () => {
    const app = strict({
      '/a': controller(),
      '/b': controller({ input: { get: { public: 'false' } } }),
      '/c': controller(),
    })
    app.use('/c', rateLimit())
    const ask = async (path, method) => (await app.request(path, { method }, from('::1'))).status
    expect([await ask('/a', 'HEAD'), await ask('/b'), await ask('/c')]).toEqual([500, 500, 500])
  })

  it('is content with a guard above, jwt.middleware() or webhook()', async () => {
    const app = strict({
      '/a': controller({ guards: [signedIn] }),
      '/a/b': controller({ input: { get: { public: true } } }),
      '/jwt': controller({ use: [jwt.middleware()] }),
      '/hook': controller({ use: [webhook({ scheme: github, secret: 'secret' })] }),
    })
    expect((await app.request('/a/b', as('ada', 'PUT'))).status).toBe(200)
    expect((await app.request('/a/b')).status).toBe(401)
    expect((await app.request('/jwt')).status).toBe(401)
    expect((await app.request('/hook', { method: 'PUT', body: '{}' })).status).toBe(401)
  })

  it("counts a router's jwt.middleware() only for the requests below its prefix", async () => {
    const routes = `import { createJwt } from 'dunder/auth'
      import { defineRoutes } from 'dunder/routing'
      export default defineRoutes((router) => {
        router.bind('/admin', (admin) => admin.use(createJwt({ secret: 's'.repeat(32) }).middleware()))
        router.get('/:page', () => 'page')
      })`
    const { ask } = await builtApp({ 'routes/web.routes.ts': routes }, { requireGuards: true, log })
    expect(await ask('/about')).toMatch(/^500/)
    expect(logged).toEqual([expect.stringContaining('has no guard')])
  })

  it('counts jwt.middleware() in app.use for the paths that it matches', async () => {
    const app = strict({ '/api/a': controller(), '/b': controller() })
    app.use('/api/*', jwt.middleware())
    const headers = { Authorization: `Bearer ${await jwt.issue({})}` }
    expect((await app.request('/api/a', { headers })).status).toBe(200)
    expect((await app.request('/b', { headers })).status).toBe(500)
  })
})

describe('a guard that is set up wrongly', () => {
  const check = () => {}
  it.each([
    [{ check }, 'A guard needs a name'],
    [{ name: 'a, b', check }, 'without commas'],
    [{ name: 'a' }, 'The guard a needs a check function'],
    [{ name: 'a', check, need: [signedIn] }, 'no option "need". Did you mean "needs"?'],
    [{ name: 'a', check, needs: signedIn }, 'needs must be a list'],
    [{ name: 'a', check, needs: [undefined] }, 'holds undefined, not a guard'],
    [{ name: 'a', check, needs: undefined }, 'needs must be a list'],
    [{ name: 'a', check, at: 'companies' }, "Give a route file's path"],
    [{ name: 'a', check, security: 'bearer' }, 'must list its security'],
  ])('is refused as it is made: %j', (options, message) => {
    expect(() => guard(options)).toThrow(message)
  })

  it('is refused in app.use', () => {
    expect(() => appOf({}).use(signedIn)).toThrow("List signed-in in a route file's static guards")
  })

  it('is refused beside a public cache, which would pass it by', async () => {
    const page = controller({ guards: [signedIn], input: { get: { cache: { public: true } } } })
    const cache = pageCache({ store: (await import('dunder/store')).memoryStore() })
    const app = appOf({ '/a': page }, { cache, log })
    expect((await app.request('/a.html')).status).toBe(500)
    expect(logged[0]).toContain('serves the page without its guard signed-in')
  })

  it.each([
    [{ requireGuard: true }, 'no option "requireGuard". Write "requireGuards"'],
    [{ requireGuards: 'true' }, 'takes true or false'],
    [{ guards: [signedIn] }, 'no option "guards"'],
    [{ middleware: [cors()] }, 'no option "middleware"'],
  ])('is refused by createApp: %j', (options, message) => {
    expect(() => createApp({ routes: { root: { name: '' } }, ...options })).toThrow(message)
  })
})
