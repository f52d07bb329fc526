import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { builtApp } from '../support/built-app.ts'
import { projectOf } from '../support/project.ts'
import { typeCheck } from '../support/types.ts'

const controllers = {
  'app/controllers/Errors.ts': `export default class Errors {
    main(error) { return 'main ' + error.status }
    dashboard(error) { return 'dashboard ' + error.status }
    web(error) { return 'web ' + error.status }
  }`,
  'app/controllers/Site.ts': `import { OnError, Route } from 'dunder/routing'
    import Errors from './Errors.ts'
    @OnError('admin', '/(?!dashboard/).*', [Errors, 'main'])
    @OnError('admin', '/dashboard/(:root)', 'Errors::dashboard')
    @OnError('web', '/(:root)', 'Errors@web')
    export default class Site {
      @Route('/', { aliases: ['/home'] })
      @Route('/dashboard', { methods: ['GET', 'POST'] })
      home() { return 'home' }

      @Route('/only', { domain: /^api\\./ })
      only() { return 'api' }

      @Route('/shop/(:root)', { methods: 'POST', error: true })
      shopError() { return 'shop error' }
    }`,
  'app/controllers/base.ts': `import { Route } from 'dunder/routing'
    export default abstract class Listing {
      @Route('/count') count() { return 'count of ' + this.noun }
    }`,
  'app/controllers/Blog.ts': `import { Prefix, Route } from 'dunder/routing'
    import Listing from './base.ts'
    @Prefix('/blog/(:root)', { onError: 'failed' })
    export default class Blog extends Listing {
      noun = 'posts'
      @Route('/(:int)') show({ args, context }) { return [args, context] }
      @Route('/(:root)', { middleware: 'before' }) guard({ request }) { return request.query('deny') ? false : { user: 'ada' } }
      @Route('/count', { middleware: 'after' }) stamp() { return new Response('replaced ' + this.noun) }
      failed(error) { return 'blog ' + error.status }
    }`,
  'app/modules/news/controllers/Feed.ts': `import { Route } from 'dunder/routing'
    export default class { @Route('/feed') show() { return 'feed' } }`,
}

const decorated = {
  ...controllers,
  'routes/web.routes.ts': `import { decorators, defineRoutes } from 'dunder/routing'
    export default defineRoutes(decorators())`,
}

async function expectTheSite({ ask }) {
  const post = { method: 'POST' }
  expect(await ask('/')).toBe('200 home')
  expect(await ask('/home')).toBe('200 home')
  expect(await ask('/dashboard', post)).toBe('200 home')
  expect(await ask('/home', post)).toBe('405 web 405')
  expect(await ask('http://api.example.com/only')).toBe('200 api')
  expect(await ask('/only')).toBe('404 web 404')
  expect(await ask('/shop/x', post)).toBe('404 shop error')
  expect(await ask('/shop/x')).toBe('404 web 404')
  expect(await ask('/admin/users')).toBe('404 main 404')
  expect(await ask('/admin/dashboard/x')).toBe('404 dashboard 404')
  expect(await ask('/blog/3')).toBe('200 [[3],{"user":"ada"}]')
  expect(await ask('/blog/3?deny=1')).toBe('403 blog 403')
  expect(await ask('/blog/count')).toBe('200 replaced posts')
  expect(await ask('/count')).toBe('404 web 404')
  expect(await ask('/feed')).toBe('200 feed')
}

describe('decorators', () => {
  it('declare routes, aliases, middleware and error handlers', async () => {
    await expectTheSite(await builtApp(decorated))
  })

  it('can be on a class in hand', async () => {
    const { ask } = await builtApp({
      'routes/api.routes.ts': `import { decorators, defineRoutes, Route } from 'dunder/routing'
        class Ping { @Route('/ping') ping() { return 'pong' } }
        export default defineRoutes((router) => router.bind('/v1', decorators(Ping)))`,
    })
    expect(await ask('/api/v1/ping')).toBe('200 pong')
  })
})

describe('the access rules of decorators', () => {
  const classes = {
    'app/guards.ts': `import { ForbiddenError, guard } from 'dunder'
      export const has = (name) => guard({ name, check: ({ request }) => request.query(name) ? { [name]: 1 } : new ForbiddenError() })`,
    'app/controllers/Vault.ts': `import { Route } from 'dunder/routing'
      import { z } from 'zod'
      import { has } from '../guards.ts'
      export default class Vault {
        static input = { about: { public: true } }
        @Route('/vault', { guards: [has('key')], aliases: ['/safe'], returns: z.object({ gold: z.number() }) })
        view() { return { gold: 1, code: 1234 } }
        @Route('/notes', { public: true })
        @Route('/notes', { methods: 'POST', guards: [has('key')] })
        notes() { return 'notes' }
        @Route('/about') about() { return 'about' }
        @Route('/forgotten') forgotten() { return 'SECRET' }
        @Route('/(:root)', { middleware: 'before', domain: 'admin.example.com' }) closed() { return false }
        @Route('/(:root)', { middleware: 'after', scheme: 'https' }) stamp() { return new Response('secure') }
        @Route('/(:root)', { error: true, domain: 'admin.example.com' }) failed() { return 'admin page' }
      }`,
    'app/controllers/Inner.ts': `import { Prefix, Route } from 'dunder/routing'
      import { has } from '../guards.ts'
      import Vault from './Vault.ts'
      @Prefix('/inner')
      export default class extends Vault { @Route('/room', { guards: [has('pin')] }) view() { return 'room' } }`,
    'routes/other.routes.ts': `import { defineRoutes } from 'dunder/routing'
      export default defineRoutes((router) => ['view', 'notes', 'about'].map((name) => router.get('/by-name/' + name, 'Vault@' + name)))`,
  }
  const group = decorated['routes/web.routes.ts']
  const post = { method: 'POST' }

  it.each([
    ['as written', () => group],
    ['exported', () => projectOf(classes).dunder('export').stdout],
  ])('hold %s', async (_, source) => {
    const files = { ...classes, 'routes/web.routes.ts': source() }
    const { ask } = await builtApp(files, { requireGuards: true, log: () => {} })
    for (const path of ['/vault', '/safe', '/other/by-name/view'])
      expect([await ask(path), await ask(`${path}?key=1`)]).toEqual([
        '403 forbidden',
        '200 {"gold":1}',
      ])
    expect([await ask('/notes'), await ask('/notes', post)]).toEqual(['200 notes', '403 forbidden'])
    expect(await ask('/other/by-name/notes')).toBe('403 forbidden')
    expect(await ask('/other/by-name/about')).toBe('200 about')
    expect(await ask('/forgotten')).toBe('500 internal_server_error')

    expect(await ask('/inner/room?pin=1')).toBe('403 forbidden')
    expect(await ask('/inner/room?key=1')).toBe('403 forbidden')
    expect(await ask('/inner/room?pin=1&key=1')).toBe('200 room')

    expect(await ask('http://example.com/about')).toBe('200 about')
    expect(await ask('http://admin.example.com/about')).toBe('403 admin page')
    expect(await ask('https://example.com/about')).toBe('200 secure')
  })

  it('are refused where they would be ignored', () => {
    const slips = [
      ["@Route('/', { guard: [key] })", 'Write "guards"'],
      ["@Route('/', { method: 'POST' })", 'Write "methods"'],
      ["@Route('/', { host: 'example.com' })", 'has no option "host"'],
      ["@Route('/', { middleware: [key] })", 'List guards in guards'],
      ["@Route('/', { guards: [() => false] })", 'holds a function'],
      ["@Route('/', { middleware: 'before', guards: [key] })", '"guards" would be ignored'],
      ["@Route('/', { middleware: 'before', error: true })", 'has both middleware and error'],
      ["@Prefix('/a')", "@Prefix('/a') must be on a class"],
      ["@Route('/')", 'has no option "guards"', "@Prefix('/b', { guards: [key] })"],
    ]
    const files = slips.map(([onMethod, , onClass = ''], at) => [
      `routes/g${at}.routes.ts`,
      `import { decorators, defineRoutes, Prefix, Route } from 'dunder/routing'
      import { has } from '../app/guards.ts'
      const key = has('key')
      ${onClass} class Slip { ${onMethod} view() {} }
      export default defineRoutes(decorators(Slip))`,
    ])
    const project = { 'app/guards.ts': classes['app/guards.ts'], ...Object.fromEntries(files) }
    const messages = projectOf(project).dunder('check').stderr.split('\n\n')
    for (const [at, [, remedy]] of slips.entries())
      expect(messages.find((each) => each.startsWith(`routes/g${at}.`))).toContain(remedy)
  })

  it('hold a method to its returns when it is compiled', () => {
    const { root } = projectOf({
      'Users.ts': `import { Route, type RouteInput } from 'dunder/routing'
        import { z } from 'zod'
        const returns = z.object({ name: z.string() })
        export default class Users {
          @Route('/{name}', { returns }) async fits({ params }: RouteInput) { return { name: String(params.name) } }
          // @ts-expect-error
          @Route('/', { returns }) differs() { return { name: 1 } }
        }`,
    })
    expect(typeCheck(`${root}/**/*`)).toBe('')
  })
})

describe('dunder export', () => {
  it('writes method calls that answer the same', async () => {
    const { dunder, root } = projectOf(decorated)
    expect(dunder('export', 'routes/web.routes.ts').stderr).toBe(
      'routes/web.routes.ts exists. Add --force to replace it.\n',
    )
    expect(dunder('export', '--force', 'routes/web.routes.ts').status).toBe(0)
    const exported = readFileSync(join(root, 'routes/web.routes.ts'), 'utf8')
    expect(exported).toContain("  router.capture('GET', '/home', 'Site::home')\n")
    expect(dunder('export').stdout).toBe(exported)
    await expectTheSite(await builtApp({ ...controllers, 'routes/web.routes.ts': exported }))
  })

  it('leaves each controller unloaded until a request needs it', async () => {
    const exported = projectOf(decorated).dunder('export').stdout
    const { ask } = await builtApp({
      ...controllers,
      'app/controllers/Blog.ts': "throw new Error('loaded'); export default class {}",
      'routes/web.routes.ts': exported,
    })
    expect(await ask('/home')).toBe('200 home')
  })

  it('says when there is nothing to export', () => {
    const { status, stderr } = projectOf({ 'routes/index.ts': '' }).dunder('export')
    expect([status, stderr]).toEqual([1, 'No class in app/controllers/ has a @Route.\n'])
  })
})
