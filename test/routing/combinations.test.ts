// Features of declared routes, two at a time.
import { convention, currentAction, links, site } from 'dunder/routing'
import { Hono } from 'hono'
import { describe, expect, it } from 'vitest'
import { builtApp } from '../support/built-app.ts'
import { groupApp } from '../support/group-app.ts'

const missing = '404 not_found'

async function answersTo({ ask }, cases) {
  const answers = {}
  for (const url in cases) answers[url] = await ask(url)
  expect(answers).toEqual(cases)
}

const positions = [
  ['at the root', '', convention(), ''],
  ['in a group', '/admin', convention(), '/admin'],
  ['below a wildcard', '/__team', convention(), '/red'],
  ['under bind', '', (router) => router.bind('/office', convention()), '/office'],
  ['under both', '/api', (router) => router.bind('/{id:int}/x', convention()), '/api/3/x'],
]

describe.each(positions)('the convention %s', (_, prefix, define, base) => {
  it('tells the action to everything that runs before it', async () => {
    const seen = []
    const note = (input) => {
      const { controller, action, vars } = currentAction(input)
      seen.push([controller, action, vars])
    }
    class UsersController {
      listAction() {}
      catchAll() {}
    }
    Object.assign(UsersController.prototype, { onCreate: note, enter: note, before: note })
    const guarded = (router) => {
      router.middleware('ANY', '/(:root)', note)
      define(router)
    }
    const { ask } = groupApp(guarded, { prefix, controllers: { UsersController } })
    for (const action of ['list', 'other']) {
      expect(await ask(`${base}/users/${action}/7`)).toBe('204')
      expect(seen.splice(0)).toEqual(Array(4).fill(['users', action, ['7']]))
    }
  })

  it('keeps its prefix in links, after that of a mount', async () => {
    class UsersController {
      editAction(input) {
        return links(input).href('users', 'edit', [5])
      }
    }
    const { app, ask } = groupApp(define, { prefix, controllers: { UsersController } })
    expect(await ask(`${base}/users/edit`)).toBe(`200 ${base}/users/edit/5`)
    const mounted = await new Hono().route('/v1', app).request(`/v1${base}/users/edit`)
    expect(await mounted.text()).toBe(`/v1${base}/users/edit/5`)
  })

  it('takes a hyphen before a digit', async () => {
    class Oauth2Controller {
      step2Action() {
        return 'two'
      }
    }
    await answersTo(groupApp(define, { prefix, controllers: { Oauth2Controller } }), {
      [`${base}/oauth2/step2`]: '200 two',
      [`${base}/oauth2/step-2/x-1`]: `301 ${base}/oauth2/step2/x-1`,
      [`${base}/oauth-2/step-2`]: `301 ${base}/oauth2/step2`,
    })
  })
})

it('runs the index action, not saveAction, for /index/save', async () => {
  class IndexController {
    indexAction(input) {
      return currentAction(input).vars
    }
    saveAction() {
      return 'saved'
    }
  }
  await answersTo(groupApp(convention(), { controllers: { IndexController } }), {
    '/index/save': '200 ["save"]',
    '/save': '200 saved',
  })
})

it("gives a module's error handler its services, and a route file the convention's prefix", async () => {
  const app = await builtApp({
    'routes/admin.routes.ts': `import { convention, defineRoutes } from 'dunder/routing'
      export default defineRoutes((router) => router.bind('/office', convention()))`,
    'routes/link.ts': `import { links } from 'dunder/routing'
      export default class { get(input) { return links(input).href('news:index', 'gone') } }`,
    'app/brand.ts': "import { token } from 'dunder'; export const Brand = token('Brand')",
    'app/modules/news/services.ts': `import { createServices } from 'dunder'
      import { Brand } from '../../brand.ts'
      export default createServices().bind(Brand, { value: 'Daily' })`,
    'app/modules/news/_error.ts': `import { ExceptionHandler } from 'dunder'
      import { Brand } from '../../brand.ts'
      export default class extends ExceptionHandler { exec() { return this.inject(Brand) } }`,
    'app/modules/news/controllers/IndexController.ts': `import { NotFoundError } from 'dunder'
      export default class { static restful = true; getGone() { throw new NotFoundError() } postSave() {} }`,
  })
  await answersTo(app, {
    '/admin/office/news/gone': '404 Daily',
    '/admin/office/news/nothing': '404 Daily',
    '/admin/office/news/save': '405 Daily',
    '/admin/office/nothing': missing,
    '/link': '200 /admin/office/news/gone',
  })
})

/** An app whose routes answer with their own patterns. */
const routesOn = (settings, routes) =>
  groupApp(
    (router) =>
      Object.entries(routes).map(([pattern, options]) =>
        router.get(pattern, options, () => pattern),
      ),
    { site: settings && site(settings) },
  )

describe('on a site with languages', () => {
  const settings = { languages: ['en', 'fa'] }

  it('an absolute route may start with a language', async () => {
    const app = routesOn(settings, { '/en/sitemap.xml': { absolute: true }, '/about': {} })
    await answersTo(app, {
      '/en/sitemap.xml': '200 /en/sitemap.xml',
      '/EN/sitemap.xml': '301 /en/sitemap.xml',
      '/fa/sitemap.xml': missing,
      '/en/about': '200 /about',
    })
    expect(await app.ask('/en/sitemap.xml', { method: 'POST' })).toBe('405 method_not_allowed')
  })

  it.each(['/en/*', '/en/sitemap.xml', '*'])(
    "such a route meets Hono's middleware on %s",
    async (path) => {
      const { app, ask } = routesOn(settings, { '/en/sitemap.xml': { absolute: true } })
      app.use(path, (c) => c.text('denied', 403))
      expect(await ask('/en/sitemap.xml')).toBe('403 denied')
    },
  )

  it("such a route is refused where Hono's middleware would miss it", async () => {
    const { app, ask, logged } = routesOn(settings, { '/en/sitemap.xml': { absolute: true } })
    app.use('/:language/sitemap.xml', (c) => c.text('denied', 403))
    expect(await ask('/en/sitemap.xml')).toBe('500 internal_server_error')
    expect(logged[0]).toContain("Add '/en/sitemap.xml' to the site's absolute")
  })

  it.each([
    [{ '/:short': { absolute: true }, '/:page': {} }],
    [{ '/:page': {}, '/:short': { absolute: true } }],
  ])('the language decides between two routes: %j', async (routes) => {
    await answersTo(routesOn(settings, routes), { '/fa/about': '200 /:page', '/x7': '200 /:short' })
  })
})

describe('a domain', () => {
  it.each([
    [true, 'example.com', 'www.example.com'],
    [false, 'www.example.com', 'example.com'],
  ])('follows the redirect of www: %s', async (www, domain, target) => {
    await answersTo(routesOn({ www }, { '/feed': { domain } }), {
      [`http://${domain}/feed`]: `301 http://${target}/feed`,
      [`http://${target}/feed`]: '200 /feed',
      'http://localhost/feed': missing,
    })
  })

  it.each([
    ['localhost:8787', 'http://localhost:8787', 'http://localhost:8788'],
    ['localhost', 'http://localhost:8787', 'http://127.0.0.1:8787'],
    ['example.com:443', 'https://example.com', 'http://example.com'],
    ['[::1]:8787', 'http://[::1]:8787', 'http://[::1]'],
    ['Bücher.example', 'http://xn--bcher-kva.example', 'http://bucher.example'],
  ])('%s takes %s and not %s', async (domain, taken, other) => {
    await answersTo(routesOn(undefined, { '/feed': { domain } }), {
      [`${taken}/feed`]: '200 /feed',
      [`${other}/feed`]: missing,
    })
  })

  it('keeps middleware to its host, however that is spelled', async () => {
    const app = groupApp((router) => {
      router.middleware('ANY', '/(:root)', { domain: 'admin.example.com' }, () => false)
      router.get('/page', () => 'page')
    })
    await answersTo(app, {
      'http://example.com/page': '200 page',
      'http://admin.example.com/page': '403 forbidden',
      'http://ADMIN.example.com.:8080/page': '403 forbidden',
    })
  })
})

describe('a numbered back-reference', () => {
  it.each([
    ['/{code:([a-z])\\1}', '/aa', '/a'],
    ['/([a-z])\\1', '/aa', '/ab'],
    ['/{id:int}-{code:([a-z])(\\d)\\2\\1}', '/7-a11a', '/7-a1aa'],
    ['/{one:(a|b)\\1}-{two:(c|d)\\1}', '/aa-dd', '/aa-da'],
    ['/{id:int}-(:twice)', '/7-aa', '/7-a7'],
    ['/{code:(?<c>[a-z])\\k<c>}', '/aa', '/ab'],
  ])('in %s takes %s and not %s', async (pattern, taken, other) => {
    const app = groupApp((router) => {
      router.placeholder('twice', /([a-z])\1/)
      router.get(pattern, () => 'pair')
    })
    await answersTo(app, { [taken]: '200 pair', [other]: missing })
  })

  it('is refused if it names no group of its own', async () => {
    const { ask, logged } = groupApp((router) => router.get('/([a-z])/{b:\\1}', () => 'pair'))
    expect(await ask('/a/a')).toBe('500 internal_server_error')
    expect(logged[0]).toContain('\\1 refers to no group of its own expression or segment')
  })
})
