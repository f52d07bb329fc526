import { spawnSync } from 'node:child_process'
import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { cli } from '../support/server.ts'

const controller = (members, imports = '') => `import { HttpController } from 'dunder'
${imports}
export default class extends HttpController { ${members} }`

const never = "{ throw new Error('It ran') }"
const files = {
  'routes/index.ts': controller(`enter() ${never} get() ${never}`),
  'routes/Companies.ts': controller(`post() ${never} get() ${never}`),
  'routes/companies/__slug.ts': controller(
    `static use = [cors()]; enter() ${never}`,
    "import { cors } from 'hono/cors'",
  ),
  'routes/companies/__slug/invoices.ts': controller(`get() ${never}`),
  'routes/files/__...path.tsx': controller('put() { return <p /> }'),
}

const routes = (...args) => projectOf(files).dunder('routes', ...args)
const linesOf = ({ stdout }) => stdout.trimEnd().split('\n')

describe('dunder routes', () => {
  it('lists each URL with its methods and its file', () => {
    expect(linesOf(routes())).toEqual([
      'URL                         METHODS    FILE',
      '/                           GET        routes/index.ts',
      '/companies                  GET, POST  routes/Companies.ts',
      '/companies/__slug/invoices  GET        routes/companies/__slug/invoices.ts',
      '/files/__...path            PUT        routes/files/__...path.tsx',
    ])
  })

  it('explains a URL step by step, and runs none of the steps', () => {
    expect(linesOf(routes('get', '/companies/a%20b/invoices?page=2'))).toEqual([
      'companies is /companies',
      'a%20b is taken by /companies/__slug',
      'invoices is /companies/__slug/invoices',
      'params.slug is "a b"',
      'run routes/index.ts enter()',
      expect.stringMatching(/^run routes\/companies\/__slug\.ts middleware cors/),
      'run routes/companies/__slug.ts enter()',
      'run routes/companies/__slug/invoices.ts get()',
    ])
  })

  it('says where the search for a URL ended', () => {
    const lines = linesOf(routes('/companies/acme'))
    expect(lines).toContain('/companies/__slug has no route of its own')
    expect(lines.at(-1)).toBe('404: no route takes this path')
  })

  it.each([
    [['DELETE', '/companies'], '405: the route takes only GET, HEAD, POST'],
    [['https://example.com/COMPANIES/?a=1'], '301: the canonical URL is /companies?a=1'],
    [['POST', '//companies'], '308: the canonical URL is /companies'],
    [['/files/%ff'], '400: The path is not percent-encoded UTF-8'],
    [['OPTIONS', '/companies'], 'run the default OPTIONS'],
  ])('ends its account of %j with the outcome', (args, outcome) => {
    expect(linesOf(routes(...args)).at(-1)).toBe(outcome)
  })

  it.each([[['companies']], [['GET', '/a', '/b']]])('refuses %j', (args) => {
    const { status, stderr } = routes(...args)
    expect([status, stderr]).toEqual([2, expect.stringContaining('dunder routes GET /companies')])
  })

  it("loads routes that import a platform's own modules", () => {
    const imports = `import { DurableObject, env } from 'cloudflare:workers'
      import { Database } from 'bun:sqlite'
      export class Room extends DurableObject {}
      export const settings = [\`\${env.API.url}/v1\`, new Database(), await env.KV.get('a')]`
    const project = projectOf({ 'routes/rooms.ts': controller('get() {}', imports) })
    const result = project.dunder('routes')
    expect(result.stderr).toBe('')
    expect(linesOf(result)[1]).toBe('/rooms  GET      routes/rooms.ts')
  })

  it.each([
    ['export const a = 1', 'routes/a.ts must default-export a class'],
    ["throw new Error('no database')", 'no database'],
    ["import './missing.ts'", 'missing.ts'],
  ])('names the cause when a file cannot be loaded: %s', (source, cause) => {
    const { status, stderr } = projectOf({ 'routes/a.ts': source }).dunder('routes')
    expect([status, stderr]).toEqual([1, expect.stringContaining(cause)])
  })
})

describe("loading an app that uses its platform's API", () => {
  const topLevels = {
    'bun-sqlite': `import { Database } from 'bun:sqlite'
      const db = new Database(':memory:')
      db.run('create table t (a)')
      for (const row of db.query('select a from t').all()) throw row`,
    'node-sqlite': `import { DatabaseSync } from 'node:sqlite'
      new DatabaseSync(':memory:').exec('create table t (a)')`,
    'deno-global': `const { openKv } = Deno
      await (await openKv()).set(['mode'], Deno.env.get('MODE') ?? 'live')`,
    'bun-global': "await Bun.file(Bun.env.FILE ?? 'settings.json').json()",
    'meta-env': "export const mode = import.meta.env.MODE ?? 'live'",
    'workers-globals': `new HTMLRewriter().on('a', {})
      export const cache = caches.default
      addEventListener('unhandledrejection', () => {})`,
    'default-export': `import postgres from 'npm:postgres'
      import Redis from 'jsr:@db/redis'
      postgres('db').listen('paid')
      new Redis().on('error', () => {})`,
    subclass: `import { Database } from 'bun:sqlite'
      class Store extends Database {
        #size = 2
        constructor() { super(); this.name = 'store'; this.run('') }
        describe() { return this.name + this.#size }
      }
      if (new Store().describe() + new Store().describe() !== 'store2store2') throw new Error()`,
    'own-name': "const Deno = { a: 1 }; if (typeof Deno !== 'object' || Deno.a !== 1) throw Deno",
    detection: `if (typeof Deno !== 'undefined' || typeof Bun !== 'undefined' || 'Bun' in globalThis)
      throw new Error('It is not on Node')`,
  }
  const run = (root, args, env = {}) =>
    spawnSync(process.execPath, [cli, ...args], {
      cwd: root,
      encoding: 'utf8',
      env: { ...process.env, ...env },
      timeout: 40_000,
    })

  it('lists and describes each route', () => {
    const { dunder } = projectOf(
      Object.fromEntries(
        Object.entries(topLevels).map(([name, code]) => [
          `routes/${name}.ts`,
          controller('get() {}', code),
        ]),
      ),
    )
    const paths = Object.keys(topLevels).map((name) => `/${name}`)
    const listed = dunder('routes')
    expect(listed.stderr).toBe('')
    expect(listed.stdout.match(/^\/\S+/gm)).toEqual(paths.toSorted())
    expect(Object.keys(JSON.parse(dunder('openapi').stdout).paths)).toEqual(paths.toSorted())
  })

  it("gives it the process's variables", () => {
    const show = `const modes = ['MODE', 'UNSET'].flatMap((name) =>
      [Deno.env.get(name), Bun.env[name], import.meta.env[name]].map((value) => value ?? 'live'))
      console.error(modes.join())`
    const { root } = projectOf({ 'routes/a.ts': controller('get() {}', show) })
    expect(run(root, ['routes'], { MODE: 'test' }).stderr).toBe('test,test,test,live,live,live\n')
  })

  it('starts no server, and keeps what it prints out of the output', () => {
    const { root } = projectOf({
      'routes/a.ts': controller('static input = { get: { public: true } }; get() {}'),
      'app/main.ts': `import { serve as serveOnNode } from '@hono/node-server'
        import { createApp } from 'dunder'
        import { serve } from 'dunder/serve'
        import routes from '../routes.gen.ts'
        const app = createApp({ routes, requireGuards: true })
        const address = { port: 0, hostname: '127.0.0.1' }
        const { port } = await serve(app, address)
        serveOnNode({ fetch: app.fetch, ...address })
        Deno.serve(address, app.fetch)
        Bun.serve({ fetch: app.fetch, ...address })
        console.log(\`Listening on [\${port}]\`)
        export default app`,
    })
    const { status, stdout, stderr } = run(root, ['check'])
    expect([status, stdout, stderr]).toEqual([0, '1 route, no mistakes\n', 'Listening on []\n'])
  })
})
