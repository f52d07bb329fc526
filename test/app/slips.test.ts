import { describe, expect, it } from 'vitest'
import { builtApp } from '../support/built-app.ts'
import { projectOf } from '../support/project.ts'
import { lookalikes, routeFile, slips } from '../support/slips.ts'

const post = { method: 'POST', body: '{}', headers: { 'Content-Type': 'application/json' } }
const filesOf = (name, all) =>
  Object.fromEntries(all.map((members, index) => [`routes/${name}${index}.ts`, routeFile(members)]))
const files = {
  ...filesOf(
    'slip',
    slips.map(([members]) => members),
  ),
  ...filesOf('fine', lookalikes),
}

describe('a slip in a route file', () => {
  it('fails every request, with a log line that names the file and the remedy', async () => {
    const logged = []
    const { ask } = await builtApp(files, { log: (_, error) => logged.push(error.message) })
    for (const [index, [members, remedy]] of slips.entries()) {
      for (const _ of [1, 2]) {
        expect(await ask(`/slip${index}`, post), members).toBe('500 internal_server_error')
        expect(logged.at(-1), members).toContain(`routes/slip${index}.ts`)
        expect(logged.at(-1), members).toContain(remedy)
      }
    }
    for (const [index, members] of lookalikes.entries())
      expect(await ask(`/fine${index}`, post), members).toBe('200 SECRET')
  })

  it('is found by dunder check, which serves no request', () => {
    const { status, stderr } = projectOf(files).dunder('check')
    const about = (name) => stderr.split('\n').filter((line) => line.startsWith(`routes/${name}`))
    expect(status).toBe(1)
    for (const [index, [members, remedy]] of slips.entries())
      expect(about(`slip${index}.ts`).join(), members).toContain(remedy)
    expect(about('fine')).toEqual([])
  })
})

describe('a guard that comes from elsewhere', () => {
  const lib = `import { ForbiddenError } from 'dunder'
    export function checkRole() {
      const { role } = this.constructor
      if (role && this.request.header('X-Key') !== role) throw new ForbiddenError()
    }
    export function protect(Class, verb) {
      const inner = Class.prototype[verb]
      Class.prototype[verb] = function (input) { checkRole.call(this); return inner.call(this, input) }
    }`
  const withRole = (end) =>
    `${routeFile("static role = 'admin'", "import { checkRole, protect } from '../app/lib.ts'")}\n${end}`
  const inheriting = (ofBase, own) =>
    routeFile(own, `class Base extends HttpController { ${ofBase} }`, 'Base')

  it('runs on every request', async () => {
    const guarded = {
      'routes/wrapped.ts': withRole("protect(Secret, 'post')"),
      'routes/assigned.ts': withRole('Object.assign(Secret.prototype, { enter: checkRole })'),
      'routes/rules.ts': inheriting(
        'static input = { post: { use: [deny] } }',
        'static input = { post: { body: text } }',
      ),
      'routes/undefined.ts': inheriting('static use = [deny]', 'static use = undefined'),
      'routes/empty.ts': inheriting('static guards = [closed]', 'static guards = []'),
    }
    const { app } = await builtApp({ 'app/lib.ts': lib, ...guarded })
    for (const file of Object.keys(guarded)) {
      for (const _ of [1, 2, 3])
        expect((await app.request(file.slice(6, -3), post)).status, file).toBe(403)
    }
  })

  it("leaves the subclass's schema in force", async () => {
    const { ask } = await builtApp({
      'routes/a.ts': inheriting(
        'static input = { post: { use: [cors()] } }',
        'static input = { post: { body: text } }',
      ),
    })
    expect(await ask('/a', post)).toBe('422 validation_failed')
  })
})

describe('a slip in a declared route or its controller', () => {
  const project = {
    'app/controllers/Field.ts': routeFile('use = [deny]'),
    'app/controllers/Static.ts': routeFile('static onCreate() {}'),
    'app/controllers/Stray.ts': routeFile('static input = { psot: { use: [deny] } }'),
    'routes/web.routes.ts': routeFile('').replace(
      /export default.*/s,
      `import { defineRoutes } from 'dunder/routing'
      export default defineRoutes((router) => {
        router.post('/field', 'Field::post')
        router.post('/static', 'Static::post')
        router.post('/stray', 'Stray::post')
        router.post('/option', { middlewares: [deny] }, () => 'SECRET')
      })`,
    ),
  }
  const expected = {
    '/field': 'app/controllers/Field.ts: the field use is never read',
    '/static': 'app/controllers/Static.ts: onCreate() is static',
    '/stray': 'app/controllers/Stray.ts: input.psot names no method',
    '/option': 'routes/web.routes.ts: the route /option has "middlewares"',
  }

  it('fails its requests, and dunder check', async () => {
    const logged = []
    const { ask, dunder } = await builtApp(project, {
      log: (_, { message }) => logged.push(message),
    })
    const { stderr } = dunder('check')
    for (const [path, message] of Object.entries(expected)) {
      expect(await ask(path, post)).toBe('500 internal_server_error')
      expect(logged.at(-1)).toContain(message)
      expect(stderr).toContain(message)
    }
  })
})
