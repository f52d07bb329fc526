import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { cli, repo } from '../support/server.ts'

const cwd = join(repo, 'test/fixtures/declared')
const routes = (...args) =>
  spawnSync(process.execPath, [cli, 'routes', ...args], { cwd, encoding: 'utf8' }).stdout

it('lists routes however they were declared', () => {
  const rows = routes()
    .split('\n')
    .map((row) => row.split(/ {2,}/).join(' | '))
  expect(rows).toEqual(
    expect.arrayContaining([
      '/files/users/show/__id | GET | routes/files/users/show/__id.ts',
      '/calls/users/show/{id} | GET | routes/calls.routes.ts',
      '/decorated/users/create | POST | app/controllers/decorated/Users.ts',
      '/rules/users/show/:id | GET | app/shop/Handlers.ts',
      '/convention/users/show/{vars?:path} | GET | app/controllers/UsersController.ts',
      '/convention/news | ANY | app/modules/news/controllers/IndexController.ts',
    ]),
  )
})

it('explains how a declared route is found, and why one is not', () => {
  expect(routes('GET', '/calls/admin/stats').trim().split('\n').slice(-3)).toEqual([
    'run routes/index.ts enter()',
    'run routes/calls.routes.ts requireAdmin()',
    'run routes/calls.routes.ts function()',
  ])
  expect(routes('/lazy/7/ada')).toContain('params.name is "ada"\nargs[0] is 7')
  expect(routes('/lazy/x/ada')).toMatch(/\/\(:int\)\/\{name\} does not take these values[\s\S]*404/)
})

it("follows the site's settings, in an app that imports cloudflare:workers", () => {
  const { dunder } = projectOf({
    'routes/web.routes.ts': `import { env } from 'cloudflare:workers'
      import { defineRoutes } from 'dunder/routing'
      const bucket = env.FILES
      export default defineRoutes((router) => router.get('/files', () => bucket.list()))`,
    'app/main.ts': `import { createApp } from 'dunder'
      import { site } from 'dunder/routing'
      import routes from '../routes.gen.ts'
      export default createApp({ routes, site: site({ domains: ['example.com'], scheme: 'https', languages: ['en'] }) })`,
  })
  expect(dunder('routes', '/files').stdout).toContain('301: the canonical URL is /en/files')
})

it('exports the group that the runtimes are tested with', () => {
  const { stdout } = spawnSync(process.execPath, [cli, 'export'], { cwd, encoding: 'utf8' })
  expect(stdout).toBe(readFileSync(join(cwd, 'routes/exported.routes.ts'), 'utf8'))
})

it('shows the guards of every way of declaring routes', () => {
  const { stdout } = spawnSync(process.execPath, [cli, 'check', '--access'], {
    cwd,
    encoding: 'utf8',
  })
  for (const way of ['calls', 'decorated', 'exported', 'rules'])
    expect(stdout).toContain(`GET     /${way}/users/me  admin\n`)
  expect(stdout).toContain('GET     /convention/users/me/{vars?:path}  admin\n')
  expect(stdout).toContain('GET     /staff/rota  admin\n')
  for (const path of ['/rules/users/me', '/staff/rota'])
    expect(routes('GET', path)).toContain('run guard admin\n')
})

it('finds what a group declares in vain', () => {
  const group = (body) => `import { defineRoutes } from 'dunder/routing'
    import { never } from '../app/guards.ts'
    export default defineRoutes((router) => { ${body} })`
  const { status, stderr } = projectOf({
    'app/guards.ts':
      "import { guard } from 'dunder'; export const never = guard({ name: 'never', check() {} })",
    'app/main.ts': `import { createApp } from 'dunder'
      import { site } from 'dunder/routing'
      import routes from '../routes.gen.ts'
      export default createApp({ routes, site: site({ domains: ['example.com'], scheme: 'https' }) })`,
    'routes/api.routes.ts': group(`router.middleware('ANY', '/api/users', () => false)
      router.get('/users', () => 1)
      router.get('/users', { guards: [never] }, () => 1)
      router.get('/plain', { scheme: 'http' }, () => 1)
      router.get('/away', { domain: 'example.org' }, () => 1)`),
    'routes/broken.routes.ts': group("router.get('/(:value)', () => 1)"),
    'routes/web.routes.ts': group("router.get('/staff/rota', () => 1)"),
    'routes/staff.ts':
      "import { never } from '../app/guards.ts'; export default class { guards = [never] }",
  }).dunder('check')
  expect(status).toBe(1)
  for (const mistake of [
    'routes/api.routes.ts: the middleware on /api/users matches no route of this file',
    '/users can never match: an earlier route takes its requests, without its guards',
    '/plain can never match: the site redirects every request to https',
    '/away can never match: the site does not answer on example.org',
    'there is no placeholder "value"',
    'routes/staff.ts: the field guards is never read',
  ])
    expect(stderr).toContain(mistake)
})
