import { HttpController, NotFoundError, redirect, text } from 'dunder'
import { trigger } from 'dunder/routing'
import { cors } from 'hono/cors'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { builtApp } from '../support/built-app.ts'
import { groupApp } from '../support/group-app.ts'

const as = (method) => ({ method })

describe('routes', () => {
  it('answer the methods they name', async () => {
    const verbs = ['get', 'post', 'put', 'patch', 'delete', 'options']
    const { ask, app } = groupApp((router) => {
      for (const verb of verbs) router[verb]('/each', () => verb)
      router.any('/any', ({ request }) => request.method)
      router.capture('POST|put', '/some', () => 'some')
      router.get('/head', () => 'body')
      router.head('/head', () => text('', { status: 202 }))
    })
    for (const verb of verbs) {
      expect(await ask('/each', as(verb.toUpperCase()))).toBe(`200 ${verb}`)
      expect(await ask('/any', as(verb.toUpperCase()))).toBe(`200 ${verb.toUpperCase()}`)
    }
    expect(await ask('/some', as('PUT'))).toBe('200 some')
    expect((await app.request('/some')).headers.get('Allow')).toBe('POST, PUT')
    expect(await ask('/any', as('ENTER'))).toBe('405 method_not_allowed')
    expect(await ask('/head', as('HEAD'))).toBe('202')
  })

  it('fall to a parameter when the name lacks the method, and pool their methods for a 405', async () => {
    const { ask, app } = groupApp((router) => {
      router.post('/users/new', () => 'new')
      router.get('/users/{id}', ({ params }) => params.id)
    })
    expect(await ask('/users/new')).toBe('200 new')
    expect((await app.request('/users/new', as('PUT'))).headers.get('Allow')).toBe(
      'GET, HEAD, POST',
    )
  })

  it('nest with bind, whose prefix can capture', async () => {
    const { ask } = groupApp((router) =>
      router.bind('/blog/(:root)', (blog) => {
        blog.get('/', () => 'index')
        blog.bind('/(:int)/', (post) =>
          post.get('/comments/{id}', ({ args, params }) => [args, params]),
        )
      }),
    )
    expect(await ask('/blog')).toBe('200 index')
    expect(await ask('/blog/3/comments/x')).toBe('200 [[3],{"id":"x"}]')
  })

  it('take schemas, limits and Hono middleware', async () => {
    const stamp = async (c, next) => {
      await next()
      c.header('X-Id', c.req.param('id'))
    }
    const options = {
      params: z.object({ id: z.string().toUpperCase() }),
      query: z.object({ page: z.coerce.number() }),
      body: z.object({ a: z.number() }),
      limits: { bodySize: 10 },
      use: [stamp],
    }
    const { app, ask } = groupApp((router) =>
      router.post('/{id}', options, ({ params, query, body }) => [params, query, body]),
    )
    const post = (body) => ({
      method: 'POST',
      body,
      headers: { 'Content-Type': 'application/json' },
    })
    expect(await ask('/x?page=2', post('{"a":1}'))).toBe('200 [{"id":"X"},{"page":2},{"a":1}]')
    expect(await ask('/x?page=2', post('{"a":1000000}'))).toBe('413 limit_exceeded')
    expect((await app.request('/x', post('{}'))).headers.get('X-Id')).toBe('X')
  })

  it('can depend on the domain, the scheme or any condition', async () => {
    const { ask } = groupApp((router) => {
      router.get('/', { domain: ['API.example.com', /^v\d\./g] }, () => 'api')
      router.get('/', { scheme: 'https' }, () => 'secure')
      router.get('/', { when: ({ request }) => request.query('beta') === '1' }, () => 'beta')
    })
    for (const host of ['api.example.com', 'v1.example.com', 'v1.example.com']) {
      expect(await ask(`http://${host}/`)).toBe('200 api')
    }
    expect(await ask('https://example.com/')).toBe('200 secure')
    expect(await ask('http://example.com/?beta=1')).toBe('200 beta')
    expect(await ask('http://example.com/')).toBe('404 not_found')
  })

  it('stay synchronous once loaded', async () => {
    const { app } = groupApp((router) => {
      router.middleware('ANY', '/(:root)', () => ({ user: 'ada' }))
      router.get('/{id}', ({ context }) => context)
    })
    await app.request('/1')
    expect(app.request('/2')).toBeInstanceOf(Response)
  })

  it.each([
    [(router) => router.capture('FETCH', '/', () => 1), '"FETCH" is not a method'],
    [(router) => router.get('/', 'Missing::show'), "'Missing::show' does not name a class"],
    [(router) => router.get('/', {}), 'A handler is a function'],
    [(router) => router.get('/', [class {}, 'show']), 'has no method show'],
  ])('that are declared wrongly name the file and the cause', async (define, cause) => {
    const { ask, logged } = groupApp(define)
    expect(await ask('/')).toBe('500 internal_server_error')
    expect(logged[0]).toContain('routes/web.routes.ts')
    expect(logged[0]).toContain(cause)
  })
})

describe('middleware', () => {
  it('runs in order for its methods and pattern, with its own captures', async () => {
    const { ask } = groupApp((router) => {
      router.get('/{section}/{id}', ({ context, params, args }) => [context, params, args])
      router.middleware('GET', '/users/(:int)', async ({ args }) => ({ first: args[0] }))
      router.middleware('ANY', '/{name}/(:root)', ({ context, params }) => ({
        second: [context.first, params],
      }))
      router.middleware('POST', '/(:root)', () => false)
      router.middleware('ANY', '/(:root)', () => true)
    })
    expect(await ask('/users/7')).toBe(
      '200 [{"first":7,"second":[7,{"name":"users"}]},{"section":"users","id":"7"},[]]',
    )
    expect(await ask('/posts/7')).toContain('200 [{"second":[null,')
  })

  it('stops the request with a response, a throw or false, and fails closed on anything else', async () => {
    const results = {
      response: () => redirect('/login'),
      thrown: () => trigger(401),
      refusal: () => false,
      number: () => 1,
    }
    const { ask } = groupApp((router) => {
      router.middleware('ANY', '/{kind}', ({ params }) => results[params.kind]())
      router.get('/{kind}', () => 'passed')
    })
    expect(await Promise.all(Object.keys(results).map((kind) => ask(`/${kind}`)))).toEqual([
      '302 /login',
      '401 unauthorized',
      '403 forbidden',
      '500 internal_server_error',
    ])
  })

  describe.each(['/admin/(:root)', '/admin/?.*', '/(admin|root)/(:any)'])('on %s', (guarded) => {
    it.each([
      '/admin',
      '/%61dmin/x',
      '/ADMIN/x',
      '/admin/x/',
      '/admin/%0A',
      '/admin/a%2Fb',
      '//admin',
    ])('is not passed by %s, even where a wildcard route takes it', async (path) => {
      const { ask } = groupApp((router) => {
        router.middleware('GET|POST', guarded, () => false)
        router.any('/(:any)', () => 'secret')
      })
      for (const method of ['GET', 'HEAD', 'POST']) {
        expect(await ask(`http://localhost${path}`, as(method))).toMatch(/^(403|30[18] \/admin)/)
      }
    })
  })

  it('in a bind covers only that prefix, and cors there answers a preflight', async () => {
    const { app } = groupApp((router) => {
      router.bind('/api', (api) => {
        api.use(cors())
        api.middleware('ANY', '/(:root)', () => false)
        api.post('/x', () => 'x')
      })
      router.get('/{page}', () => 'page')
    })
    const seen = async (path, method) => {
      const { status, headers } = await app.request(path, as(method))
      return [status, headers.get('Access-Control-Allow-Origin')]
    }
    expect(await seen('/api/x', 'OPTIONS')).toEqual([204, '*'])
    expect(await seen('/api/x', 'POST')).toEqual([403, '*'])
    expect(await seen('/home', 'GET')).toEqual([200, null])
  })

  it('after the handler can change or replace the response, and is skipped by a throw', async () => {
    const ran = []
    const { app, ask } = groupApp((router) => {
      router.get('/moved', () => Response.redirect('https://example.com/'))
      router.get('/swap', () => 'old')
      router.get('/fail', () => trigger(409))
      router.after('GET', '/{page}', ({ response, params }) => {
        ran.push(params.page)
        response.headers.set('X-After', params.page)
      })
      router.after('GET', '/swap', async ({ response }) => text(`${await response.text()} and new`))
    })
    expect((await app.request('/moved')).headers.get('X-After')).toBe('moved')
    expect(await ask('/swap')).toBe('200 old and new')
    expect(await ask('/fail')).toBe('409 conflict')
    expect(ran).toEqual(['moved', 'swap'])
  })
})

describe('a referenced controller', () => {
  it('is made once a request, and onCreate runs first', async () => {
    class Account {
      log = []
      async onCreate({ request }) {
        this.log.push(`created for ${request.path}`)
      }
      check() {
        this.log.push('checked')
      }
      show() {
        return this.log
      }
    }
    const { ask } = groupApp(
      (router) => {
        router.middleware('ANY', '/(:root)', 'Account::check')
        router.get('/a', 'Account@show')
        router.get('/b', [Account, 'show'])
      },
      { controllers: { Account } },
    )
    expect(await ask('/a')).toBe('200 ["created for /a","checked"]')
    expect(await ask('/b')).toBe('200 ["created for /b","checked"]')
  })

  it('answers through onMiddlewareFailure when a guard says false', async () => {
    class Account {
      show() {}
      onMiddlewareFailure({ request }) {
        return `Sign in to see ${request.path}`
      }
    }
    const { ask } = groupApp(
      (router) => router.get('/a', { middleware: [async () => false] }, 'Account::show'),
      { controllers: { Account } },
    )
    expect(await ask('/a')).toBe('403 Sign in to see /a')
  })

  it('keeps the guards of its base class', async () => {
    class Signed extends HttpController {
      static use = [(c, next) => (c.req.query('key') ? next() : c.text('no key', 401))]
      enter() {
        return { user: this.request.query('key') }
      }
    }
    class Account extends Signed {
      show() {
        return this.context
      }
    }
    const { ask } = groupApp((router) => router.get('/', 'Account::show'), {
      controllers: { Account },
    })
    expect(await ask('/')).toBe('401 no key')
    expect(await ask('/?key=ada')).toBe('200 {"user":"ada"}')
  })
})

describe('errors', () => {
  it.each([
    ['at once', () => trigger(403)],
    ['later', async () => trigger(403)],
  ])("are handled with the route's params when a guard throws %s", async (_, guard) => {
    const onTrigger = class {
      onTrigger(_error, { params }) {
        return params
      }
    }
    const { app } = groupApp(
      (router) => {
        router.middleware('ANY', '/{area}/(:root)', guard)
        router.get('/users/{id}', () => 'user')
      },
      { controllers: { ErrorController: onTrigger } },
    )
    expect(await (await app.request('/users/7')).json()).toEqual({ id: '7' })
  })

  const define = (router) => {
    router.onError((error) => `global ${error.status}`)
    router.onError('/users/(:root)', (error) =>
      error.status === 410 ? undefined : `users ${error.status}`,
    )
    router.onError('/users/{id}/edit', { methods: 'POST', errors: [RangeError] }, () => 'range')
    router.any('/users/{id}/edit', () => new Array(-1))
    router.get('/{section}/(:int)', ({ args }) => trigger(args[0]))
    router.get('/thrown', () => Promise.reject(new NotFoundError()))
  }

  it('go to the most specific handler that answers, then to the global one', async () => {
    const { ask } = groupApp(define)
    expect(await ask('/users/403')).toBe('403 users 403')
    expect(await ask('/users/a/b/c')).toBe('404 users 404')
    expect(await ask('/users/410')).toBe('410 global 410')
    expect(await ask('/posts/503')).toBe('503 global 503')
    expect(await ask('/users/1/edit', as('POST'))).toBe('500 range')
    expect(await ask('/users/1/edit')).toBe('500 users 500')
  })

  it('go first to ErrorController.onTrigger when triggered or without a route', async () => {
    class ErrorController {
      onTrigger(error) {
        return `triggered ${error.status}`
      }
    }
    const { ask } = groupApp(define, { controllers: { ErrorController } })
    expect(await ask('/users/403')).toBe('403 triggered 403')
    expect(await ask('/nowhere')).toBe('404 triggered 404')
    expect(await ask('/thrown')).toBe('404 global 404')
  })
})

describe('groups', () => {
  const group = (name, body = '') => `import { defineRoutes } from 'dunder/routing'
    export default defineRoutes((router) => {
      router.onError((error) => error.status === 404 ? '${name} error' : undefined)
      ${body}
    })`
  const errorFile = (name) => `export default class { exec() { return '${name} error file' } }`
  const files = {
    'routes/index.ts': 'export default class { enter() { return { root: 1 } } }',
    'routes/api.ts': 'export default class { enter() { return { api: 2 } } }',
    'routes/api/status.ts': "export default class { get() { return 'file' } }",
    'routes/api/status/_error.ts': errorFile('status'),
    'routes/_error.ts': errorFile('root'),
    'routes/api.routes.ts': group(
      'api',
      `router.get('/', ({ context }) => context)
       router.get('/status', () => 'api'); router.get('/v2/shared', () => 'api'); router.get('/v2/old', () => 'api')`,
    ),
    'routes/api/v2.routes.ts': group('v2', "router.get('/shared', () => 'v2')"),
    'routes/web.routes.ts': group(
      'web',
      "router.get('/', () => 'home'); router.get('/api/late', ({ context }) => context)",
    ),
    'routes/teams/__team.ts':
      'export default class { enter(input) { return { team: input.params.team } } }',
    'routes/teams/__team/reports.routes.ts': group(
      'reports',
      "router.get('/{year:int}', ({ context, params }) => [context, params])",
    ),
  }

  it('are tried after files, the longest prefix first and web last', async () => {
    const { ask } = await builtApp(files)
    expect(await ask('/api/status')).toBe('200 file')
    expect(await ask('/api/v2/shared')).toBe('200 v2')
    expect(await ask('/api/v2/old')).toBe('200 api')
    expect(await ask('/')).toBe('200 home')
  })

  it('inherit the context and parameters of the files above their prefix', async () => {
    const { ask } = await builtApp(files)
    expect(await ask('/api')).toBe('200 {"root":1,"api":2}')
    expect(await ask('/api/late')).toBe('200 {"root":1}')
    expect(await ask('/teams/a%20b/reports/2026')).toBe(
      '200 [{"root":1,"team":"a b"},{"team":"a b","year":2026}]',
    )
  })

  it('leave an error to the nearest handler, be it a group or a file', async () => {
    const { ask } = await builtApp(files)
    expect(await ask('/api/v2/none')).toBe('404 v2 error')
    expect(await ask('/api/none')).toBe('404 api error')
    expect(await ask('/api/status/none')).toBe('404 status error file')
    expect(await ask('/none')).toBe('404 web error')
    expect(await ask('/api', as('PUT'))).toBe('405 root error file')
  })

  it('keep the guard of a file that a wildcard hides', async () => {
    const { ask } = await builtApp({
      'routes/__.ts': "export default class { get() { return 'page' } }",
      'routes/api.ts':
        "export default class { enter() { return new Response('guarded', { status: 401 }) } }",
      'routes/api.routes.ts': group('api', "router.get('/x', () => 'x')"),
    })
    expect(await ask('/api/x')).toBe('401 guarded')
  })
})

describe('a guard', () => {
  it('written in camel case covers the route in kebab case', async () => {
    const { ask } = groupApp((router) => {
      router.middleware('ANY', '/BankAccounts/(:root)', () => false)
      router.get('/bank-accounts', () => 'open')
    })
    expect(await ask('/BankAccounts')).toBe('301 /bank-accounts')
    expect(await ask('/bank-accounts')).toBe('403 forbidden')
  })

  it.each([
    ['/{width}x{height}', '/{width}x{height}', '/1x2X'],
    ['/([^a-z]+)', '/([^a-z]+)', '/ABC'],
    ['/(?!login$).*', '/{page}', '/LOGIN'],
  ])('on %s covers the route %s at %s', async (guarded, pattern, path) => {
    const { ask } = groupApp((router) => {
      router.middleware('ANY', guarded, () => false)
      router.get(pattern, () => 'open')
    })
    expect(await ask(path)).toBe('403 forbidden')
  })

  it("in a controller's static input runs beside the route's own use", async () => {
    class Vault {
      static input = { open: { use: [(c) => c.text('locked', 401)] } }
      open() {
        return 'open'
      }
    }
    const { app } = groupApp((router) => router.get('/', { use: [cors()] }, [Vault, 'open']))
    const { status, headers } = await app.request('/')
    expect([status, headers.get('Access-Control-Allow-Origin')]).toEqual([401, '*'])
  })

  it('runs once for each of many first requests', async () => {
    let runs = 0
    const { ask } = groupApp(async (router) => {
      router.get('/{id}', ({ params }) => params.id)
      await new Promise((resolve) => setTimeout(resolve))
      router.middleware('GET', '/{id}', ({ params }) => ++runs > 0 && params.id !== 'b')
    })
    const answers = await Promise.all(['/a', '/b', '/c'].map((path) => ask(path)))
    expect([answers, runs]).toEqual([['200 a', '403 forbidden', '200 c'], 3])
  })
})

describe('parts of a segment', () => {
  it.each([
    ['/{id:int}-{slug}', '/12-my-first-post', '200 {"id":12,"slug":"my-first-post"}'],
    ['/{id:int}-{slug:string}', '/12-a-b', '200 {"id":12,"slug":"a-b"}'],
    ['/{a:string}-{b:string}-{c:string}', '/w-x-y-z', '200 {"a":"w-x","b":"y","c":"z"}'],
    ['/{a:string}-{b:string}-{c:string}', `/${'a-'.repeat(8000)}!`, '404 not_found'],
  ])('of %s are told apart (%#)', async (pattern, path, answer) => {
    const { ask } = groupApp((router) => router.get(pattern, ({ params }) => params))
    expect(await ask(path)).toBe(answer)
  })
})

describe('a name', () => {
  const group = (body) => `import { defineRoutes, links } from 'dunder/routing'
    export default defineRoutes((router) => { ${body} })`

  it('gives a link into a group that has not loaded', async () => {
    const { ask } = await builtApp({
      'routes/teams/__team/index.routes.ts': group(`
        router.placeholder('colour', /[a-f]{3}/)
        router.bind('/shirts/(:root)', (shirts) => {
          shirts.capture('GET|PUT', '{colour:colour}', { name: 'shirt' }, ({ params }) => params)
        })`),
      'routes/web.routes.ts': group(`router.get('/', { name: 'home' }, (input) => [
        links(input).named('home'),
        links(input).named('shirt', { team: 'a b', colour: 'fab' }),
      ])`),
    })
    expect(await ask('/')).toBe('200 ["/","/teams/a%20b/shirts/fab"]')
    expect(await ask('/teams/a%20b/shirts/fab')).toBe('200 {"team":"a b","colour":"fab"}')
  })

  it('can be given by a decorator', async () => {
    const { ask } = await builtApp({
      'routes/v1.routes.ts': `import { decorators, defineRoutes } from 'dunder/routing'
        export default defineRoutes(decorators())`,
      'app/controllers/Blog.ts': `import { links, Prefix, Route } from 'dunder/routing'
        @Prefix('/blog')
        export default class Blog {
          @Route('/{id:int}', { name: 'post', aliases: ['/p/{id:int}'] })
          show(input) { return links(input).named('post', input.params) }
        }`,
    })
    expect(await ask('/v1/blog/p/7')).toBe('200 /v1/blog/7')
  })

  it('that the build could not read is an error when the group loads', async () => {
    const { ask, logged } = groupApp((router) => router.get('/a', { name: 'made up' }, () => 'a'))
    expect(await ask('/a')).toMatch(/^500/)
    expect(logged[0]).toContain('the build did not find the name "made up" on /a')
  })
})
