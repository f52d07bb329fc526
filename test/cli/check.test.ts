import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'

const main = (options = '', more = '') => `import { createApp } from 'dunder'
import { cors } from 'hono/cors'
import routes from '../routes.gen.ts'
import { jwt } from './guards.ts'
const app = createApp({ routes, ${options} })
${more}
export default app`

const route = (members) => `import { HttpController } from 'dunder'
import { admin, signedIn } from '#guards'
export default class extends HttpController { ${members} }`

const shop = {
  'package.json': '{ "imports": { "#guards": "./app/guards.ts" } }',
  'app/guards.ts': `import { guard } from 'dunder'
    import { createJwt } from 'dunder/auth'
    const check = () => { throw new Error('A guard ran') }
    export const jwt = createJwt({ secret: ({ env }) => env.SECRET })
    export const signedIn = guard({ name: 'signed-in', check })
    export const admin = guard({ name: 'admin', needs: [signedIn], check })`,
  'routes/users.ts': route('static guards = [signedIn]; post() {} get() {}'),
  'routes/users/__id.ts': route('static input = { delete: { guards: [admin] } }; delete() {}'),
  'routes/about.ts': route('static input = { get: { public: true } }; get() {}'),
  'routes/api/notes/__...path.ts': route('get() {}'),
  'routes/web.routes.ts': `import { defineRoutes } from 'dunder/routing'
    import { admin } from '#guards'
    export default defineRoutes((router) => router.put('/flags/{name}', { guards: [admin] }, () => 1))`,
}
const strict = (more) => ({ ...shop, 'app/main.ts': main('requireGuards: true', more) })

describe('dunder check', () => {
  it('prints who may reach what, in a stable order', () => {
    const { dunder } = projectOf(strict("app.use('/api/*', jwt.middleware({ scopes: ['notes'] }))"))
    expect(dunder('check')).toMatchObject({ status: 0, stdout: '5 routes, no mistakes\n' })
    expect(dunder('check', '--access')).toMatchObject({
      status: 0,
      stdout: `GET     /about  public
GET     /api/notes/__...path  jwt(notes)
PUT     /flags/{name}  signed-in, admin
GET     /users  signed-in
POST    /users  signed-in
DELETE  /users/__id  signed-in, admin
`,
    })
  })

  it('fails for a method that app.use guards only in part', () => {
    const { dunder } = projectOf(strict("app.use('/api/notes/:name', jwt.middleware())"))
    const { status, stderr } = dunder('check')
    expect(status).toBe(1)
    expect(stderr).toContain('routes/api/notes/__...path.ts: get() has no guard')
  })

  it('shows an unmarked method, and passes, without requireGuards', () => {
    const { status, stdout } = projectOf(shop).dunder('check', '--access')
    expect(status).toBe(0)
    expect(stdout).toContain('GET     /api/notes/__...path  public (unmarked)\n')
  })

  it('prints every mistake once, with its file', () => {
    const { status, stderr } = projectOf({
      ...shop,
      'app/main.ts': main('', 'app.use(cors)'),
      'routes/users.ts': route('static guards = signedIn; get() {}'),
      'routes/_error.ts': 'export default 1',
      'routes/about.ts': "throw new Error('Broken')\nexport default class {}",
      'routes/web.routes.ts': 'export default []',
    }).dunder('check')
    expect(status).toBe(1)
    expect(stderr.split('\n').filter(Boolean)).toEqual([
      'app.use: cors makes middleware, and is not itself any. Call it: cors().',
      'routes/_error.ts must default-export a class',
      'routes/about.ts cannot be loaded: Broken',
      'routes/users.ts: static guards must be a list, as in [signedIn].',
      'routes/web.routes.ts: it must default-export defineRoutes(…)',
      '5 mistakes',
    ])
  })

  it.each([
    [main('requireGuard: true'), 'Write "requireGuards"'],
    ['export default {}', 'app/main.ts must default-export the app'],
  ])('does not pass an app whose settings it cannot read: %#', (source, message) => {
    const { status, stderr } = projectOf({ ...shop, 'app/main.ts': source }).dunder('check')
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)])
  })
})

describe('dunder routes', () => {
  it('names the guards on the way', () => {
    const { stdout } = projectOf(strict()).dunder('routes', 'DELETE', '/users/7')
    expect(stdout).toContain(
      'run guard signed-in\nrun guard admin\nrun routes/users/__id.ts delete()',
    )
  })
})
