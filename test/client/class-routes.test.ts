import { createClient } from 'dunder/client'
import { expect, it } from 'vitest'
import { builtApp } from '../support/built-app.ts'
import { typeErrors, using } from './compile.ts'

const group = (code, imports = '') => `${imports}
  import { convention, decorators, defineRoutes } from 'dunder/routing'
  export default defineRoutes(${code})`

const controller = (code) => `import { HttpController, type Input } from 'dunder'
  import { currentAction, Prefix, Route } from 'dunder/routing'
  import { z } from 'zod'
  ${code}`

/**
 * Holds the types and the app to one table. Each row is a method, a path, the call's options and the
 * data. The client must have the table's GET paths and no others, and type each row as the app answers it.
 */
async function agree(files, rows, lines = '') {
  const paths = rows.filter(([verb]) => verb === 'get').map(([, path]) => `'${path}'`)
  const calls = rows.map(
    ([verb, path, call, data]) =>
      `{ let sent = ${JSON.stringify(data)}
         const { data } = await api.${verb}('${path}', ${JSON.stringify(call)})
         expectTypeOf(data).toEqualTypeOf<typeof sent | undefined>() }`,
  )
  const all = `expectTypeOf<PathOf<Api, 'get'>>().toEqualTypeOf<${paths.join(' | ')}>()`
  const { app, root } = await builtApp({
    ...files,
    'use.ts': using([all, ...calls, lines].join('\n')),
  })
  expect(typeErrors(root)).toBe('')
  const api = createClient('http://app.test', { fetch: app.fetch })
  for (const [verb, path, call, data] of rows) {
    const result = await api[verb](path, call)
    expect(result.data ?? result.problem, `${verb} ${path}`).toEqual(data)
  }
}

it('types decorated controllers as the app serves them', async () => {
  const files = {
    'routes/api.routes.ts': group('decorators()'),
    'routes/some.routes.ts': group(
      "(router) => { router.bind('/v2', decorators('Ping', Hand)) }",
      "import Hand from '../app/Hand.ts'",
    ),
    'app/paths.ts': "export const latest = '/latest'",
    'app/Base.ts': controller(`export class Base extends HttpController {
      @Route('/count') count() { return { count: 1 } } }`),
    'app/Hand.ts': controller(`export default class Hand { @Route('/hand') get() { return [1] } }`),
    'app/controllers/Ping.ts': `import * as routing from 'dunder/routing'
      import { Route as On } from 'dunder/routing'
      class Ping { @routing.Route('ping') @On('/pong/', { methods: 'GET|PUT' }) ping() { return 'pong' } }
      export default Ping`,
    'app/controllers/Posts.ts': controller(`import { Base } from '../Base.ts'
      import { latest } from '../paths.ts'
      @Prefix('/posts/(:root)')
      export default class Posts extends Base {
        static input = {
          add: { body: z.object({ title: z.string() }), returns: z.object({ title: z.string() }) },
        }
        @Route() list() { return ['a'] }
        @Route('/{id:int}', { aliases: ['/by/(:int)'] }) show() { return { found: true } }
        @Route(latest) last() { return { last: 1 } }
        @Route('/', { methods: ['POST'] })
        add({ body }: Input<typeof Posts.input.add>) { return { ...body, hash: 'secret' } }
        @Route('/' + 'computed') computed() { return 1 }
        @Route('/(:root)', { middleware: 'before' }) before() {}
        @Route('/(:root)', { error: true }) failed() {}
        @Route('tidy', { group: 'posts' }) tidy() {}
      }`),
    'app/modules/news/controllers/Feed.ts': controller(
      "export default class { @Route('/feed') feed() { return { news: 1 } } }",
    ),
  }
  await agree(
    files,
    [
      ['get', '/api/posts', {}, ['a']],
      ['get', '/api/posts/{id:int}', { params: { id: 1 } }, { found: true }],
      ['get', '/api/posts/by/(:int)', { args: [1] }, { found: true }],
      ['get', '/api/posts/latest', {}, { last: 1 }],
      ['get', '/api/posts/count', {}, { count: 1 }],
      ['post', '/api/posts', { body: { title: 'Hi' } }, { title: 'Hi' }],
      ['get', '/api/ping', {}, 'pong'],
      ['get', '/api/pong', {}, 'pong'],
      ['put', '/api/pong', {}, 'pong'],
      ['get', '/api/feed', {}, { news: 1 }],
      ['get', '/some/v2/ping', {}, 'pong'],
      ['get', '/some/v2/pong', {}, 'pong'],
      ['get', '/some/v2/hand', {}, [1]],
    ],
    `// @ts-expect-error: the title is text
    api.post('/api/posts', { body: { title: 1 } })
    // @ts-expect-error: the id is a number
    api.get('/api/posts/{id:int}', { params: { id: 'x' } })
    // @ts-expect-error: the route has no PUT
    api.put('/api/ping')`,
  )
})

it('types the convention as the app serves it', async () => {
  const actions = (members) =>
    controller(`export default class C extends HttpController { ${members} }`)
  const files = {
    'routes/web.routes.ts': group(
      "convention(), (router) => { router.get('/users/show-details', () => ({ own: 1 })) }",
    ),
    'app/controllers/IndexController.ts': actions(`
      indexAction() { return 'home' }
      usersAction() { return { hidden: 1 } }
      newsAction() { return { hidden: 1 } }`),
    'app/controllers/UsersController.ts': actions(`
      static input = { showDetailsAction: { query: z.object({ tab: z.string().optional() }) } }
      indexAction() { return ['ada'] }
      showDetailsAction() { return [...currentAction(this).vars] }
      findAjax() { return { ajax: 1 } }
      helper() { return 1 }`),
    'app/controllers/OrderLinesController.ts': actions(`
      static restful = true
      static input = { postList: { body: z.object({ sku: z.string() }) } }
      getList() { return [1] }
      postList({ body }: Input<typeof C.input.postList>) { return body }`),
    'app/controllers/Plain.ts': actions('indexAction() { return 1 }'),
    'app/modules/news/controllers/IndexController.ts': actions('catchAll() { return { any: 1 } }'),
  }
  const vars = { params: { vars: '5/a b' } }
  await agree(
    files,
    [
      ['get', '/', {}, 'home'],
      ['get', '/index/{vars?:path}', {}, 'home'],
      ['get', '/users', {}, ['ada']],
      ['get', '/users/index/{vars?:path}', vars, ['ada']],
      ['get', '/users/show-details', {}, { own: 1 }],
      ['get', '/users/show-details/{vars?:path}', vars, ['5', 'a b']],
      ['post', '/users/find', { headers: { 'X-Requested-With': 'XMLHttpRequest' } }, { ajax: 1 }],
      ['get', '/order-lines/list', {}, [1]],
      ['get', '/order-lines/list/{vars?:path}', vars, [1]],
      ['post', '/order-lines/list', { body: { sku: 'a' } }, { sku: 'a' }],
      ['get', '/news/{vars?:path}', vars, { any: 1 }],
    ],
    `// @ts-expect-error: the sku is missing
    api.post('/order-lines/list', { body: {} })
    // @ts-expect-error: the query has no such field
    api.get('/users/show-details/{vars?:path}', { query: { tap: 'a' } })
    // @ts-expect-error: the class has no deleteList
    api.delete('/order-lines/list')`,
  )
})

it('reads alwaysRestful, and the prefix of bind()', async () => {
  const files = {
    'routes/web.routes.ts': group(
      "(router) => { router.bind('/office', convention({ alwaysRestful: true })) }",
    ),
    'app/controllers/TasksController.ts': controller(
      'export default class { getIndex() { return [1] } putIndex() { return 1 } listAction() {} }',
    ),
  }
  await agree(files, [
    ['get', '/office/tasks', {}, [1]],
    ['put', '/office/tasks', {}, 1],
    ['get', '/office/tasks/index/{vars?:path}', {}, [1]],
  ])
})
