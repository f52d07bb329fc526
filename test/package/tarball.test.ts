import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { entryPoints } from '../house/modules.ts'
import { allRuntimes, connect, freePort, repo, start } from '../support/server.ts'
import { attempt, install, outsideFolder, packCheckout, run, shell } from './machine.ts'

const timeout = 600_000
const folder = outsideFolder()
const user = join(folder, 'user')
const dunder = join(user, 'node_modules/.bin/dunder')
const own = JSON.parse(readFileSync(join(repo, 'package.json'), 'utf8'))
const tool = (name) => [process.execPath, join(repo, 'node_modules/.bin', name)]

/** A module that exports every entry point, so that each is loaded, bundled and type-checked. */
const everything = entryPoints
  .map(([specifier], index) => `export * as entry${index} from '${specifier}'\n`)
  .join('')

let packed
beforeAll(async () => {
  packed = await packCheckout(folder)
  mkdirSync(user)
  writeFileSync(join(user, 'package.json'), '{ "type": "module" }')
  await install(user, packed.tarball, `hono@${own.devDependencies.hono}`)
}, timeout)

describe('the tarball', { timeout }, () => {
  it('holds JavaScript and declarations for every entry point, and no source', () => {
    const built = entryPoints.flatMap(([, file]) => [`dist/${file}.js`, `dist/${file}.d.ts`])
    expect(built.filter((path) => !packed.paths.includes(path))).toEqual([])
    expect([...new Set(packed.paths.map((path) => path.split('/')[0]))].sort()).toEqual([
      'LICENSE',
      'README.md',
      'dist',
      'package.json',
      'schemas',
      'templates',
    ])
  })

  it('is clean under publint', async () => {
    expect(await run(folder, ...tool('publint'), packed.tarball, '--strict')).toContain('All good')
  })

  it('has types that resolve for ES modules and for bundlers', async () => {
    const report = await run(folder, ...tool('attw'), packed.tarball, '--profile=esm-only')
    expect(report).toContain('dunder/validation')
  })
})

describe("installed on the machine's own Node", { timeout }, () => {
  it('has a working dunder command', async () => {
    expect(await run(user, dunder, '--version')).toBe(`${own.version}\n`)
    // The overview loads every command.
    expect(await run(user, dunder, '--help')).toMatch(/^ {2}new +Write a new app/m)
  })

  it('loads every entry point without the optional peers', async () => {
    const peers = Object.keys(own.peerDependenciesMeta)
    expect(peers.filter((name) => existsSync(join(user, 'node_modules', name)))).toEqual([])
    writeFileSync(join(user, 'all.js'), `${everything}console.log('loaded')`)
    expect(await run(user, 'node', 'all.js')).toBe('loaded\n')
  })

  it('has declarations that are sound without the optional peers', async () => {
    writeFileSync(join(user, 'all-types.ts'), everything)
    const options = ['--noEmit', '--strict', '--module', 'nodenext', '--lib', 'esnext,dom']
    expect(await run(user, ...tool('tsc'), ...options, 'all-types.ts')).toBe('')
  })
})

describe.each(allRuntimes)('a new app for %s', { timeout }, (runtime) => {
  const app = join(folder, `on ${runtime}`)
  const npm = (...args) => run(app, 'npm', ...args)

  beforeAll(async () => {
    await run(folder, dunder, 'new', app, '--runtime', runtime)
    await install(app)
    await npm('exec', '--no', '--', 'dunder', 'add', '/companies/__/invoices', '--public')
    writeFileSync(join(app, 'routes/_everything.ts'), everything)
    writeFileSync(
      join(app, 'routes/page.tsx'),
      `import { HttpController } from 'dunder'
      import * as entries from './_everything.ts'
      export default class extends HttpController<'/page'> {
        static input = { get: { public: true } }
        get() { return <p>{this.context.greeting}, {Object.keys(entries).length}</p> }
      }`,
    )
  }, timeout)

  it('has one copy each of Dunder and of Hono 5', async () => {
    const found = JSON.parse(await npm('query', '#dunder, #hono'))
    found.sort((a, b) => a.name.localeCompare(b.name))
    expect(found.map(({ location, version }) => [location, version])).toEqual([
      [runtime === 'deno' ? 'vendor/dunder' : 'node_modules/dunder', own.version],
      ['node_modules/hono', expect.stringMatching(/^5\./)],
    ])
  })

  it('passes its own test', async () => {
    const { status, output } = await attempt(app, 'npm', 'test')
    expect(output).toMatch(/\b1 pass/)
    expect(status).toBe(0)
  })

  it('type-checks, until a route reads context that no ancestor gives', async () => {
    await npm('run', 'check')
    const file = join(app, 'routes/hello/__.ts')
    const source = readFileSync(file, 'utf8')
    onTestFinished(() => writeFileSync(file, source))
    writeFileSync(file, source.replace('context.greeting', 'context.farewell'))
    const { status, output } = await attempt(app, 'npm', 'run', 'check')
    expect(output).toContain("Property 'farewell' does not exist")
    expect(status).not.toBe(0)
  })

  it("can be loaded by the dunder command on the machine's own Node", async () => {
    const local = join(app, 'node_modules/.bin/dunder')
    expect(await run(app, local, 'routes')).toMatch(/^\/page +GET +routes\/page\.tsx$/m)
    expect(JSON.parse(await run(app, local, 'openapi')).paths).toHaveProperty(['/page', 'get'])
  })

  it('serves its file routes on npm start', async () => {
    const port = await freePort()
    const extra = runtime === 'workers' ? ['--', '--inspector-port=0'] : []
    const env = { ...shell, PORT: `${port}`, WRANGLER_REGISTRY_PATH: join(folder, 'registry') }
    const server = await connect(start('npm', ['start', '--', ...extra], { cwd: app, env }), port)
    onTestFinished(server.stop)
    await expectPages(server)
  })

  async function expectPages(server) {
    const read = async (path) => (await server.fetch(path)).text()
    expect(await read('/robots.txt')).toContain('User-agent')
    expect(await read('/hello/ada')).toBe('{"message":"Hello, ada"}')
    expect(await read('/companies/acme/invoices')).toBe('{"route":"/companies/__/invoices"}')
    expect(await read('/page')).toContain(`<p>Hello, ${entryPoints.length}</p>`)
  }

  it.skipIf(runtime === 'workers')('serves its bundle on npm run serve', async () => {
    const port = await freePort()
    const env = { ...shell, HOST: '127.0.0.1', PORT: `${port}` }
    const server = await connect(start('npm', ['run', 'serve'], { cwd: app, env }), port)
    onTestFinished(server.stop)
    await expectPages(server)
    // Deno warns when it leaves the app's deno.json unread.
    expect(server.output()).not.toContain('Warning')
  })

  it.runIf(runtime === 'deno')('installs and passes its test with Deno alone', async () => {
    const fresh = join(folder, 'with deno')
    const deno = join(repo, 'node_modules/.bin/deno')
    await run(folder, dunder, 'new', fresh, '--runtime', 'deno')
    await run(fresh, deno, 'install')
    expect(await run(fresh, deno, 'task', 'test')).toContain('1 passed')
  })

  if (runtime !== 'workers') return
  it('builds before a bare wrangler deploy, and checks before npm run deploy', async () => {
    const file = join(app, 'routes/late.ts')
    onTestFinished(() => rmSync(file))
    writeFileSync(file, "export default class { get() { return 'written-late' } }")
    const out = join(folder, 'upload')
    await npm('exec', '--no', '--', 'wrangler', 'deploy', '--dry-run', `--outdir=${out}`)
    const chunks = readdirSync(join(out, 'chunks')).filter((name) => name.endsWith('.js'))
    const hasRoute = (name) =>
      readFileSync(join(out, 'chunks', name), 'utf8').includes('written-late')
    expect(chunks.filter(hasRoute)).toHaveLength(1)

    const { status, output } = await attempt(app, 'npm', 'run', 'deploy', '--', '--dry-run')
    expect([status, output]).toEqual([
      1,
      expect.stringContaining('routes/late.ts: get() has no guard'),
    ])
  })

  it('passes wrangler deploy --dry-run with no compatibility flag', async () => {
    expect(readFileSync(join(app, 'wrangler.toml'), 'utf8')).not.toContain('compatibility_flags')
    const { status, output } = await attempt(app, 'npm', 'run', 'deploy', '--', '--dry-run')
    expect(output).toContain('Total Upload')
    expect(output).not.toContain('nodejs_compat')
    expect(status).toBe(0)
  })
})
