import { ForbiddenError, guard, HttpController, UnauthorizedError } from 'dunder'
import { convention, site } from 'dunder/routing'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { groupApp } from '../support/group-app.ts'

const refused = '403 forbidden'
const broken = '500 internal_server_error'
const withKey = { headers: { 'X-Key': 'ada' } }
const deny = (c) => c.text('denied', 403)
const secret = () => 'SECRET'
const never = guard({ name: 'never', check: () => new ForbiddenError() })
const signedIn = guard({
  name: 'signed-in',
  check({ request }) {
    const user = request.header('X-Key')
    if (!user) throw new UnauthorizedError()
    return { user }
  },
})
const file = (statics) => Object.assign(class extends HttpController {}, statics)

describe('middleware that returns null', () => {
  const hasKey = ({ request }) => request.raw.headers.get('X-Key') && { user: 'ada' }
  it.each([
    ['a group', (router) => router.middleware('ANY', '/vault', hasKey), {}],
    ['a group, later', (router) => router.middleware('ANY', '/vault', async (i) => hasKey(i)), {}],
    ['a route', () => {}, { middleware: [hasKey] }],
  ])('lets nothing in, on %s', async (_, prepare, options) => {
    const { ask, logged } = groupApp((router) => {
      prepare(router)
      router.get('/vault', options, ({ context }) => context.user)
    })
    expect([await ask('/vault'), await ask('/vault', withKey)]).toEqual([broken, '200 ada'])
    expect(logged[0]).toContain('returned null. Return false to refuse, or true to go on.')
  })
})

describe('onCreate()', () => {
  it.each([
    ['a response', () => new Response('no', { status: 403 }), '403 no'],
    ['a promise of one', async () => new Response('no', { status: 403 }), '403 no'],
    ['false', () => false, refused],
    ['an error', () => new ForbiddenError(), refused],
    ['data', () => ({ id: 1 }), '200 SECRET'],
    ['text', () => 'made', '200 SECRET'],
  ])('returns %s, in a handler, in middleware and in an action', async (_, onCreate, answer) => {
    class VaultController {
      viewAction() {
        return 'SECRET'
      }
      allow() {}
    }
    VaultController.prototype.onCreate = onCreate
    const { ask } = groupApp(
      (router) => {
        router.get('/handler', 'VaultController@viewAction')
        router.get('/middleware', { middleware: ['VaultController@allow'] }, secret)
        convention()(router)
      },
      { controllers: { VaultController } },
    )
    for (const path of ['/handler', '/middleware', '/vault/view'])
      expect([path, await ask(path)]).toEqual([path, answer])
  })
})

describe('use()', () => {
  it('runs for the routes of its router and of those bound in it, and for no sibling', async () => {
    const { ask } = groupApp((router) => {
      router.bind('/shop', (staff) => {
        staff.get('/stock', secret)
        staff.bind('/books', (books) => books.get('/', secret))
        staff.use(deny)
      })
      router.bind('/shop', (open) => open.get('/items', () => 'items'))
      router.get('/shop/hours', () => 'hours')
    })
    expect(await ask('/shop/stock')).toBe('403 denied')
    expect(await ask('/shop/books')).toBe('403 denied')
    expect(await ask('/shop/items')).toBe('200 items')
    expect(await ask('/shop/hours')).toBe('200 hours')
  })

  it('covers the paths below the prefix of a router that has no routes', async () => {
    const { ask } = groupApp((router) => {
      router.bind('/shop', (staff) => staff.use(deny))
      router.get('/{place}/stock', secret)
    })
    expect([await ask('/shop/stock'), await ask('/farm/stock')]).toEqual([
      '403 denied',
      '200 SECRET',
    ])
  })
})

describe("a convention's controller", () => {
  class OrdersController {
    static input = { payAction: { guards: [signedIn] }, indexAction: { public: true } }
    indexAction() {
      return 'index'
    }
    payAction({ context }) {
      return context.user
    }
    step2Action() {
      return 'SECRET'
    }
  }
  const controllers = { OrdersController }

  it.each([
    ['/office/orders', ['/office/orders', '/office/orders/index']],
    ['/office/orders/index/(:root)', ['/office/orders', '/office/orders/index/5']],
    ['/office/orders/step-2/(:root)', ['/office/orders/step2']],
    ['/office/orders/step2/(:root)', ['/office/orders/step2/5']],
  ])('is guarded under bind by %s at %j', async (pattern, paths) => {
    const { ask } = groupApp(
      (router) => {
        router.middleware('ANY', pattern, () => false)
        router.bind('/office', convention())
      },
      { controllers },
    )
    for (const path of paths) expect([path, await ask(path)]).toEqual([path, refused])
    expect(await ask('/office/orders/pay', withKey)).toBe('200 ada')
  })

  it('takes guards and public from static input', async () => {
    const { ask } = groupApp(convention(), { controllers, requireGuards: true })
    expect(await ask('/orders')).toBe('200 index')
    expect(await ask('/orders/pay')).toBe('401 unauthorized')
    expect(await ask('/orders/step2')).toBe(broken)
  })

  it('runs before() also for a route that names the action', async () => {
    class VaultController {
      before() {
        return false
      }
      viewAction() {
        return 'SECRET'
      }
    }
    const { ask } = groupApp(
      (router) => {
        router.get('/peek', 'VaultController@viewAction')
        convention()(router)
      },
      { controllers: { VaultController } },
    )
    expect([await ask('/vault/view'), await ask('/peek')]).toEqual([refused, refused])
  })
})

describe("a route's rules", () => {
  it("add their guards to the controller's, each run once", async () => {
    const ran = []
    const [shared, ofClass, ofMethod, ofRoute] = ['shared', 'class', 'method', 'route'].map(
      (name) => guard({ name, check: () => void ran.push(name) }),
    )
    class Vault {
      static guards = [ofClass, shared]
      static input = { view: { guards: [ofMethod] } }
      view() {
        return ran
      }
    }
    const { ask } = groupApp((router) => {
      router.get('/vault', { guards: [shared, ofRoute] }, [Vault, 'view'])
    })
    expect(await ask('/vault')).toBe('200 ["class","shared","route","method"]')
  })

  it('decide what requireGuards lets through, and middleware does not', async () => {
    const { ask } = groupApp(
      (router) => {
        router.middleware('ANY', '/(:root)', () => true)
        router.get('/open', { public: true }, () => 'open')
        router.get('/me', { guards: [signedIn] }, ({ context }) => context.user)
        router.get('/forgotten', secret)
      },
      { requireGuards: true },
    )
    expect([await ask('/open'), await ask('/me', withKey), await ask('/forgotten')]).toEqual([
      '200 open',
      '200 ada',
      broken,
    ])
  })

  it('strip a result with returns before after() sees it', async () => {
    const returns = z.object({ name: z.string() })
    const { ask } = groupApp((router) => {
      router.after('GET', '/me', async ({ response }) => new Response(await response.text()))
      router.get('/me', { returns }, () => ({ name: 'Ada', hash: 'x' }))
    })
    expect(await ask('/me')).toBe('200 {"name":"Ada"}')
  })
})

describe("a route file's static guards", () => {
  const files = { '/admin': file({ guards: [signedIn] }) }

  it.each([
    ['/admin', '/admin'],
    ['/admin/users/{id}', '/admin/users/7'],
    ['/Admin/users', '/Admin/users'],
    ['/{area}/users', '/admin/users'],
    ['/{area}/users', '/ADMIN/users'],
    ['/(admin|staff)/users', '/admin/users'],
    ['/{all:path}', '/admin/users'],
    ['/(:root)', '/admin/users'],
  ])('cover %s of a group above, at %s', async (pattern, path) => {
    const { ask } = groupApp((router) => router.get(pattern, ({ context }) => context), { files })
    expect([await ask(path), await ask(path, withKey)]).toEqual([
      '401 unauthorized',
      '200 {"user":"ada"}',
    ])
  })

  it('are chosen anew for each value of a parameter', async () => {
    const { ask } = groupApp((router) => router.get('/{area}/users', secret), { files })
    const answers = []
    for (const area of ['shop', 'admin', 'shop', '%61dmin'])
      answers.push(await ask(`/${area}/users`))
    expect(answers).toEqual(['200 SECRET', '401 unauthorized', '200 SECRET', '401 unauthorized'])
  })

  it('cover the convention, and a group at a prefix', async () => {
    class AdminController {
      statsAction() {}
    }
    const { ask } = groupApp(convention(), {
      prefix: '/api',
      files: { '/api/admin': file({ guards: [never] }) },
      controllers: { AdminController },
    })
    expect(await ask('/api/admin/stats')).toBe(refused)
  })

  it("cover a path behind a site's language", async () => {
    const { ask } = groupApp((router) => router.get('/{area}/users', secret), {
      files,
      site: site({ languages: ['en', 'fa'] }),
    })
    expect(await ask('/fa/admin/users')).toBe('401 unauthorized')
  })

  it("see their own file's parameters and, with at, its context", async () => {
    const seen = []
    const member = guard({
      name: 'member',
      at: '/teams/__team',
      check: ({ params, context }) => void seen.push(params, context.team),
    })
    class Team extends HttpController {
      static guards = [member]
      enter() {
        return { team: this.segment.toUpperCase() }
      }
    }
    const { ask } = groupApp((router) => router.get('/teams/{id}/report', ({ params }) => params), {
      files: { '/teams/__team': Team },
    })
    expect(await ask('/teams/red/report')).toBe('200 {"id":"red"}')
    expect(seen).toEqual([{ team: 'red' }, 'RED'])
  })

  it("come without the file's middleware and enter()", async () => {
    class Admin extends HttpController {
      static use = [deny]
      title = this.context.missing.title
      enter() {
        throw new ForbiddenError()
      }
    }
    const { ask } = groupApp((router) => router.get('/admin/login', () => 'form'), {
      files: { '/admin': Admin },
    })
    expect(await ask('/admin/login')).toBe('200 form')
  })

  it.each([
    ['static guard', file({ guard: [never] })],
    [
      'the field guards',
      class extends HttpController {
        guards = [never]
      },
    ],
  ])('stop the route when written as %s', async (slip, Admin) => {
    const { ask, logged } = groupApp((router) => router.get('/admin/users', secret), {
      files: { '/admin': Admin },
    })
    expect([await ask('/admin/users'), await ask('/admin/users')]).toEqual([broken, broken])
    expect(logged[0]).toContain(`routes/admin.ts: ${slip} is never read`)
  })
})

describe('a slip', () => {
  const no = () => false
  const route = (options) => (router) => router.get('/x', options, secret)
  it.each([
    [route({ guard: [never] }), 'Write "guards"'],
    [route({ gaurds: [never] }), 'Write "guards"'],
    [route({ midleware: ['Keys@check'] }), 'Write "middleware"'],
    [route({ uses: [deny] }), 'Write "use"'],
    [route({ return: z.string() }), 'Write "returns"'],
    [route({ pubic: true }), 'Write "public"'],
    [route({ domains: ['example.com'] }), 'Write "domain"'],
    [route({ host: 'example.com' }), 'Write "domain"'],
    [route({ protocol: 'https' }), 'Write "scheme"'],
    [route({ methods: ['POST'] }), 'Give the methods to router.capture()'],
    [route({ guards: [no] }), 'holds a function'],
    [route({ guards: undefined }), 'must be a list'],
    [route({ use: [never] }), 'List a guard in guards'],
    [route({ middleware: [never] }), "List the guard never in a route's guards"],
    [route({ middleware: no }), 'must list its middleware'],
    [route({ importRules: async () => ({ guard: [never] }) }), 'Write "guards"'],
    [route({ importRules: async () => ({ guards: [undefined] }) }), 'holds undefined'],
    [route({ importRules: async () => ({ returns: undefined }) }), 'not a Standard Schema'],
    [route({ domain: 'https://example.com' }), 'can never match'],
    [route(no), 'takes one handler'],
    [route([never]), 'takes one handler'],
    [(router) => router.middleware('ANY', '/x', () => true, no), 'takes one handler'],
    [(router) => router.middleware('ANY', '/x', never), 'List the guard never'],
    [(router) => router.middleware('ANY', '/x', { domian: 'a.com' }, no), 'Write "domain"'],
    [(router) => router.middleware('ANY', '/x', { guards: [never] }, no), 'no option "guards"'],
    [(router) => router.use(never), 'List a guard in guards'],
    [(router) => router.use('/x', deny), 'use takes Hono middleware'],
    [(router) => router.bind('/x', { guards: [never] }, () => {}), 'no options'],
    [(router) => router.onError('/', { error: [404] }, no), 'Write "errors"'],
    [(router) => convention({ guards: [never] })(router), 'no option "guards"'],
    [(router) => convention({ alwaysRestfull: true })(router), 'Write "alwaysRestful"'],
  ])('is refused with its file and its remedy (%#)', async (slip, remedy) => {
    const { ask, logged } = groupApp((router) => {
      slip(router)
      router.get('/x', secret)
    })
    expect([await ask('/x'), await ask('/x')]).toEqual([broken, broken])
    expect(logged[0]).toContain('routes/web.routes.ts')
    expect(logged[0]).toContain(remedy)
  })

  it("is not seen in data of the app's own", async () => {
    const { ask } = groupApp(route({ role: 'admin', user: true, limit: 10 }))
    expect(await ask('/x')).toBe('200 SECRET')
  })

  it.each([
    [{ domain: ['example.com'] }, 'Write "domains"'],
    [{ language: ['en'] }, 'Write "languages"'],
    [{ domains: 'example.com' }, 'takes a list for domains'],
    [{ domains: ['*.example.com'] }, 'can never match'],
    [{ www: 'no' }, 'takes true or false for www'],
  ])('in site(%j) is thrown at once', (options, remedy) => {
    expect(() => site(options)).toThrow(remedy)
  })
})
