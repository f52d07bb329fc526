import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { builtApp } from '../support/built-app.ts'
import { projectOf } from '../support/project.ts'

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
