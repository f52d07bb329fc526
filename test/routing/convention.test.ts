import { redirect } from 'dunder'
import { convention, currentAction, links } from 'dunder/routing'
import { describe, expect, it, vi } from 'vitest'
import { builtApp } from '../support/built-app.ts'
import { groupApp } from '../support/group-app.ts'

/** A class whose methods each answer with their own name. */
function controller(label, methods, statics = {}) {
  const Class = Object.assign(class {}, statics)
  for (const method of methods) Class.prototype[method] = () => `${label}.${method}`
  return Class
}

const appOf = (controllers, options) => groupApp(convention(options), { controllers })
const ajax = { method: 'POST', headers: { 'X-Requested-With': 'XMLHttpRequest' } }

describe('the convention', () => {
  it.each([
    [['listAction', 'catchAll'], ['usersAction', 'catchAll'], '200 Users.listAction'],
    [['catchAll'], ['usersAction', 'catchAll'], '200 Users.catchAll'],
    [[], ['usersAction', 'catchAll'], '200 Index.usersAction'],
    [[], ['catchAll'], '200 Index.catchAll'],
    [[], [], '404 not_found'],
  ])('looks up /users/list in order, given %j and %j', async (users, index, answer) => {
    const { ask } = appOf({
      IndexController: controller('Index', index),
      UsersController: controller('Users', users),
    })
    expect(await ask('/users/list')).toBe(answer)
  })

  it('maps names, with index for what is left out', async () => {
    const { ask } = appOf({
      IndexController: controller('Index', ['indexAction', 'aboutAction']),
      BankAccountsController: controller('Bank', ['indexAction', 'showDetailsAction']),
    })
    expect(await ask('/')).toBe('200 Index.indexAction')
    expect(await ask('/about')).toBe('200 Index.aboutAction')
    expect(await ask('/index/about')).toBe('200 Index.indexAction')
    expect(await ask('/bank-accounts')).toBe('200 Bank.indexAction')
    expect(await ask('/bank-accounts/show-details/5', { method: 'PUT' })).toBe(
      '200 Bank.showDetailsAction',
    )
    expect(await ask('/BankAccounts/showDetails/Ab')).toBe('301 /bank-accounts/show-details/Ab')
  })

  it('keeps Ajax and Action apart', async () => {
    const { ask } = appOf({
      UsersController: controller('Users', ['loginAction', 'loginAjax', 'pingAjax', 'pageAction']),
    })
    expect(await ask('/users/login', { method: 'POST' })).toBe('200 Users.loginAction')
    expect(await ask('/users/login', ajax)).toBe('200 Users.loginAjax')
    expect(await ask('/users/login', { ...ajax, method: 'GET' })).toBe('200 Users.loginAction')
    expect(await ask('/users/ping')).toBe('404 not_found')
    expect(await ask('/users/page', ajax)).toBe('404 not_found')
  })

  it.each([
    [{ restful: true }, {}],
    [{}, { alwaysRestful: true }],
  ])('names methods by verb with %j and %j', async (statics, options) => {
    const UsersController = controller('Users', ['getIndex', 'postList', 'listAction'], statics)
    const { ask } = appOf({ UsersController }, options)
    expect(await ask('/users')).toBe('200 Users.getIndex')
    expect(await ask('/users/list', ajax)).toBe('200 Users.postList')
    expect(await ask('/users/list')).toBe('405 method_not_allowed')
  })

  it.each([
    'secret',
    'before',
    'after',
    'constructor',
    '__proto__',
    'to-string',
    'list-action',
    'total',
    'catch-all',
  ])('lets no URL reach %s', async (name) => {
    class UsersController {
      listAction() {}
      secret() {}
      before() {}
      after() {}
      get totalAction() {
        throw new Error('A getter was read')
      }
    }
    const { ask } = appOf({ UsersController, Helper: controller('Helper', ['indexAction']) })
    expect([await ask(`/users/${name}`), await ask('/helper')]).toEqual([
      '404 not_found',
      '404 not_found',
    ])
  })

  it('runs before, which can answer, and after, whose result is ignored', async () => {
    const ran = []
    class UsersController {
      async before({ request }) {
        return request.query('key') ? null : redirect('/login')
      }
      listAction() {
        ran.push('action')
        return 'list'
      }
      after() {
        ran.push('after')
        return 'ignored'
      }
    }
    const { ask } = appOf({ UsersController })
    expect(await ask('/users/list')).toBe('302 /login')
    expect(await ask('/users/list?key=1')).toBe('200 list')
    await vi.waitFor(() => expect(ran).toEqual(['action', 'after']))
  })

  it('tells the current action and its vars', async () => {
    const report = (input) => {
      const { get, ...current } = currentAction(input)
      return { ...current, values: [get(0), get('page'), get('print'), get('none')] }
    }
    class UsersController {
      listAction(input) {
        return report(input)
      }
      catchAll(input) {
        return report(input)
      }
    }
    const { app } = appOf({ UsersController })
    expect(await (await app.request('/users/list/a%2Fb/page/2?print=no')).json()).toEqual({
      controller: 'users',
      action: 'list',
      vars: ['a/b', 'page', '2'],
      values: ['a/b', '2', 'no', null],
    })
    expect(await (await app.request('/users/other/x')).json()).toMatchObject({
      action: 'other',
      vars: ['x'],
    })
    expect(await (await app.request('/users')).json()).toMatchObject({ action: 'index', vars: [] })
  })

  it('writes links that lead back to the action', async () => {
    class IndexController {
      indexAction(input) {
        const { href } = links(input)
        return [
          href('index'),
          href('index', 'about'),
          href('users'),
          href('users', 'index', [5]),
          href('BankAccounts', 'showDetails', ['a/b', 2], { query: { print: 'no' } }),
          href('news:index', 'archive'),
        ]
      }
    }
    expect(await (await appOf({ IndexController }).app.request('/')).json()).toEqual([
      '/',
      '/about',
      '/users',
      '/users/index/5',
      '/bank-accounts/show-details/a%2Fb/2?print=no',
      '/news/archive',
    ])
  })
})

describe('a module', () => {
  const files = {
    'routes/web.routes.ts': `import { convention, defineRoutes } from 'dunder/routing'
      export default defineRoutes(convention())`,
    'app/controllers/IndexController.ts': `export default class {
      newsAction() { return 'app news' }
      catchAll() { return 'app catch-all' }
    }`,
    'app/controllers/NewsController.ts':
      "export default class { missingAction() { return 'app' } }",
    'app/controllers/BrokenController.ts': "throw new Error('loaded'); export default class {}",
    'app/modules/news/controllers/IndexController.ts': `export default class {
      indexAction() { return 'news index' }
      archiveAction() { return 'index archive' }
      failAction() { throw new Error('oops') }
    }`,
    'app/modules/news/controllers/ArchiveController.ts': `import { currentAction } from 'dunder/routing'
      export default class { catchAll(input) { return currentAction(input) } }`,
    'app/modules/news/_error.ts':
      "export default class { exec(error) { return 'news ' + error.status } }",
  }

  it('takes its whole prefix, with its own controllers and error handler', async () => {
    const { ask } = await builtApp(files, { log: () => {} })
    expect(await ask('/news')).toBe('200 news index')
    expect(await ask('/news/archive/page/2')).toBe(
      '200 {"module":"news","controller":"archive","action":"page","vars":["2"]}',
    )
    expect(await ask('/news/missing')).toBe('404 news 404')
    expect(await ask('/News/missing')).toBe('404 news 404')
    expect(await ask('/news/fail')).toBe('500 news 500')
    expect(await ask('/other')).toBe('200 app catch-all')
    expect(await ask('/broken')).toBe('500 internal_server_error')
  })
})

describe('an index action', () => {
  class UsersController {
    indexAction() {
      return 'index'
    }
    listAction() {
      return 'list'
    }
  }
  const guarding = (pattern) =>
    groupApp(
      (router) => {
        router.middleware('ANY', pattern, () => false)
        convention()(router)
      },
      { controllers: { UsersController } },
    )

  it.each(['/users', '/users/index', '/users/index/(:root)'])(
    'is guarded at all its URLs by %s',
    async (pattern) => {
      const { ask } = guarding(pattern)
      expect(await ask('/users')).toBe('403 forbidden')
      expect(await ask('/users/index')).toBe('403 forbidden')
      expect(await ask('/users/list')).toBe('200 list')
    },
  )

  it('is not guarded at its short URL by a parameter below it', async () => {
    expect(await guarding('/users/{action}').ask('/users')).toBe('200 index')
  })
})

it("does not take a prefix's parameter for a module's name", async () => {
  const { ask } = await builtApp({
    'routes/__team/index.routes.ts': `import { convention, defineRoutes } from 'dunder/routing'
      export default defineRoutes(convention())`,
    'app/controllers/IndexController.ts': "export default class { catchAll() { return 'app' } }",
    'app/modules/news/controllers/ArchiveController.ts': 'export default class {}',
  })
  expect(await ask('/news')).toBe('200 app')
  expect(await ask('/news/news')).toBe('404 not_found')
})
