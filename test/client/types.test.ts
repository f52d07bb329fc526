import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { buildFixture, repo } from '../support/server.ts'
import { typeCheck } from '../support/types.ts'
import { check } from './compile.ts'

const group = (code) => `import { defineRoutes, type Router } from 'dunder/routing'\n${code}`

it('types paths, methods, input and results, and refuses the wrong ones', () => {
  expect(typeCheck(`${buildFixture('client')}/**/*`)).toBe('')
})

it('has the same types under deno check', () => {
  const { root, dunder } = projectOf({
    'routes/api.routes.ts': group(`export default defineRoutes((router: Router) => {
      router.bind('/users', (users) => { users.get('/{id:int}', ({ params }) => params) })
    })`),
    'use.ts': `import { createClient } from 'dunder/client'
      import type { Api } from './routes.gen.ts'
      const { data } = await createClient<Api>().get('/api/users/{id:int}', { params: { id: 1 } })
      data?.id.toFixed()
      // @ts-expect-error
      data?.name`,
  })
  dunder('build')
  const args = ['check', `--config=${join(repo, 'deno.json')}`, 'use.ts']
  const options = { cwd: root, encoding: 'utf8' }
  const { status, stderr } = spawnSync(join(repo, 'node_modules/.bin/deno'), args, options)
  expect(status, stderr).toBe(0)
})

it('finds declarations however a group is written', () => {
  const files = {
    'app/shared.ts': `import type { Router } from 'dunder/routing'
      export const listed = (router: Router) => [router.get('/listed', () => 1)]
      export const opaque = (_: Router): unknown => 1
      export const flag: boolean = true, name: string | undefined = 'ü'`,
    'routes/web.routes.ts': group(`import { flag, listed, name, opaque } from '../app/shared.ts'
      declare module 'dunder' { interface Env { own: Own } }
      class Own { #brand = 1 }
      const local = (router: Router): void => { router.get('/local', () => 1) }
      export default defineRoutes(async (router): Promise<unknown> => {
        // 𝒳 takes two code units.
        router.get('/', async () => (await import('../app/shared.ts')).flag)
        if (flag) router.get('/if', () => 1); else router.get('/else', () => 1)
        flag && router.get('/and', () => 1)
        for (const each of ['a', 'b'] as const) router.get(\`/loop/\${each}\`, () => 1)
        router.get(\`/computed/\${name}\`, () => 1)
        router.get(String(name), () => 1)
        await router.bind('async/(:root)', async (inner) => { inner.any('any/', () => 1) })
        router.bind('/short', (inner) => inner.capture(['get', 'PUT'], '/one', () => 1))
        router.bind('/imported', listed)
        local(router)
        opaque(router)
        if (!name) return opaque(router)
        const known = name
        return router.get('/last', () => known)
      }, (router) => { router.get('/second', () => 1) })`),
    'routes/teams/__team.ts': `import { HttpController } from 'dunder'
      export default class extends HttpController<'/teams/__team'> { enter() { return { size: 1 } } }`,
    'routes/teams/__team/index.routes.tsx': `import * as routing from 'dunder/routing'
      export default routing.defineRoutes((router: routing.Router<'/teams/__team'>) => {
        router.get('/size/{unit}', ({ context }) => context.size)
        router.get('/page', () => <p>it's</p>)
      })`,
    'routes/alias.routes.ts': `import { defineRoutes as define } from 'dunder/routing'
      const routes = define(function (router) { router.get('/', () => 1) })
      export default routes`,
  }
  const lines = `
    expectTypeOf<PathOf<Api, 'get'>>().toEqualTypeOf<
      | '/' | '/if' | '/else' | '/and' | '/loop/a' | '/loop/b' | '/async/any' | '/short/one'
      | '/imported/listed' | '/local' | '/last' | '/second' | '/alias'
      | '/teams/__team/size/{unit}' | '/teams/__team/page'
    >()
    expectTypeOf<PathOf<Api, 'put'>>().toEqualTypeOf<'/async/any' | '/short/one'>()
    expectTypeOf<Got<'/'>>().toEqualTypeOf<boolean>()
    expectTypeOf<Got<'/last'>>().toEqualTypeOf<string>()
    expectTypeOf<Got<'/teams/__team/page'>>().toEqualTypeOf<string>()
    expectTypeOf<Got<'/teams/__team/size/{unit}'>>().toEqualTypeOf<number>()
    api.get('/teams/__team/size/{unit}', { params: { team: 'a', unit: 'b' } })
    // @ts-expect-error
    api.get('/teams/__team/size/{unit}', { params: { unit: 'b' } })`
  expect(check(files, lines)).toBe('')
})

it('reports a mistake in a group once, and names a wrong path', () => {
  const files = {
    'routes/api.routes.ts': group(
      "export default defineRoutes((router) => { router.get('/a', ({ params }) => params.id) })",
    ),
  }
  expect(check(files, "api.get('/api/b')").trim().split('\n')).toEqual([
    expect.stringMatching(/^routes\/api\.routes\.ts\(2,\d+\).* 'id' does not exist/),
    expect.stringMatching(
      /^use\.ts.*'"\/api\/b"' is not assignable to parameter of type '"\/api\/a"'/,
    ),
  ])
})

it('leaves out a file that a wildcard hides, and lets a handler call the app', () => {
  const controller = (members) => `import { HttpController } from 'dunder'
    import { api } from '../../app/api.ts'
    export default class extends HttpController { ${members} }`
  const files = {
    'app/api.ts': `import { createClient } from 'dunder/client'
      import type { Api } from '../routes.gen.ts'
      export const api = createClient<Api>()`,
    'routes/users/new.ts': controller('get() { return 1 }'),
    'routes/users/__.ts': controller('get() { return 1 }'),
    'routes/users/index.ts': controller(
      "async get() { return (await api.get('/users/__', { args: [1] })).data }",
    ),
  }
  const lines = `
    expectTypeOf<PathOf<Api, 'get'>>().toEqualTypeOf<'/users' | '/users/__'>()
    expectTypeOf<Got<'/users'>>().toEqualTypeOf<number | undefined>()`
  expect(check(files, lines)).toBe('')
})
