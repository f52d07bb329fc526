import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { dunder } from 'dunder/vite'
import { build, createLogger, createServer } from 'vite'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { ownEntry } from '../../src/cli/own-package.ts'
import { projectOf } from '../support/project.ts'
import { repo, start } from '../support/server.ts'

const route = (answer, path = '') => `import { HttpController } from 'dunder'
export default class extends HttpController${path && `<'${path}'>`} { get() { return '${answer}' } }`

const app = {
  'app/main.ts': `import { createApp } from 'dunder'
    import routes from '../routes.gen.ts'
    export default createApp({ routes, log() {} })`,
  'routes/a.ts': route('A'),
}

const decorated = {
  'routes/web.routes.ts': `import { decorators, defineRoutes } from 'dunder/routing'
    export default defineRoutes(decorators())`,
  'app/controllers/Shop.tsx': `import { HttpController } from 'dunder'
    import { Prefix, Route } from 'dunder/routing'
    @Prefix('/shop')
    export default class Shop extends HttpController {
      @Route('/cart')
      cart(): string { return String(<p>Cart</p>) }
    }`,
}

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 })

/** Vite's settings for a project, with Dunder taken from this checkout's source. */
function configOf(root, options, said = []) {
  const note = (message) => void said.push(message)
  const fromSource = {
    name: 'from-source',
    enforce: 'pre',
    resolveId: (id) => (/^dunder(\/|$)/.test(id) ? ownEntry(id) : undefined),
  }
  return {
    root,
    configFile: false,
    logLevel: 'silent',
    cacheDir: join(root, '.vite'),
    customLogger: { ...createLogger('silent'), info: note, warn: note, error: note },
    oxc: { jsx: { importSource: 'hono/jsx' } },
    plugins: [dunder(options), fromSource],
    server: { middlewareMode: true, ws: false },
    build: { ssr: 'app/main.ts' },
  }
}

async function serving(files, options) {
  const project = projectOf(files)
  const said = []
  const server = await createServer(configOf(project.root, options, said))
  onTestFinished(() => server.close())
  const get = async (path) => {
    const response = await (await server.ssrLoadModule('/app/main.ts')).default.request(path)
    return response.ok ? response.text() : response.status
  }
  const answers = (path, expected) => eventually(async () => expect(await get(path)).toBe(expected))
  return { ...project, server, said, get, answers, at: (name) => join(project.root, name) }
}

describe("in Vite's dev server", () => {
  it('serves routes as they are added, renamed and deleted', async () => {
    const { write, at, get, answers } = await serving(app)
    expect(await get('/a')).toBe('A')
    write('routes/b/c.ts', route('C'))
    await answers('/b/c', 'C')
    renameSync(at('routes/b'), at('routes/d'))
    await answers('/d/c', 'C')
    rmSync(at('routes/a.ts'))
    await answers('/a', 404)
  })

  it('tells of a mistake once, and goes on when it is mended', async () => {
    const { write, said, get, answers } = await serving(app)
    const told = () => said.filter((line) => line.includes("routes/b.ts says it is at '/c'"))
    write('routes/b.ts', route('B', '/c'))
    await eventually(() => expect(told()).toHaveLength(1))
    expect(await get('/a')).toBe('A')
    write('routes/b.ts', route('B', '/b'))
    await answers('/b', 'B')
    expect(told()).toHaveLength(1)
  })

  it('goes on watching after a restart', async () => {
    const { server, write, answers } = await serving(app)
    await server.restart()
    write('routes/b.ts', route('B'))
    await answers('/b', 'B')
  })

  it('runs decorated controllers', async () => {
    const { get } = await serving({ ...app, ...decorated })
    expect(await get('/shop/cart')).toBe('<p>Cart</p>')
  })

  it('reads the settings in package.json, under its own options', async () => {
    const files = {
      'package.json': JSON.stringify({ dunder: { routes: 'pages', precedence: 'wildcard' } }),
      'app/main.ts': app['app/main.ts'],
      'pages/__id.ts': route('any'),
      'pages/new.ts': route('new'),
    }
    const { get } = await serving(files, { precedence: 'static', out: undefined })
    expect([await get('/new'), await get('/7')]).toEqual(['new', 'any'])
    expect(process.cwd()).toBe(repo)
  })
})

describe('in vite build', () => {
  it('builds an app that has no manifest yet, and gives each warning once', async () => {
    const { root } = projectOf({
      ...app,
      'routes/b/__.ts': route('B'),
      'routes/b/c.ts': route('C'),
    })
    const said = []
    await build(configOf(root, {}, said))
    const built = (await import(join(root, 'dist/main.js'))).default
    expect(await (await built.request('/a')).text()).toBe('A')
    expect(said.filter((line) => line.includes('routes/b/c.ts can never match'))).toHaveLength(1)
  })

  it('fails on a mistake, even beside an old manifest', async () => {
    const { root } = projectOf({ ...app, 'routes.gen.ts': '', 'routes/b.ts': route('B', '/c') })
    await expect(build(configOf(root))).rejects.toThrow("routes/b.ts says it is at '/c'")
  })

  it('builds again with --watch when a route is added', async () => {
    const { root, write } = projectOf(app)
    const config = configOf(root)
    const watcher = await build({ ...config, build: { ...config.build, watch: {} } })
    onTestFinished(() => watcher.close())
    const main = () => readFileSync(join(root, 'dist/main.js'), 'utf8')
    await eventually(() => expect(main()).toContain('routes/a.ts'))
    write('routes/added.ts', route('B'))
    await eventually(() => expect(main()).toContain('routes/added.ts'))
  })
})

it.each([
  [{ route: 'pages' }, 'dunder() has no option "route". Did you mean'],
  [{ routes: 1 }, '"routes" must be a string'],
])('refuses the options %j', (options, message) => {
  expect(() => dunder(options)).toThrow(message)
})

it('lets the process end once the server is closed', () => {
  const { root } = projectOf(app)
  const script = `import { createServer } from 'vite'
    import { dunder } from ${JSON.stringify(ownEntry('dunder/vite'))}
    const server = await createServer({ plugins: [dunder()], server: { middlewareMode: true, ws: false } })
    await server.restart()
    await server.close()`
  const options = { cwd: root, encoding: 'utf8', timeout: 40_000 }
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--input-type=module', '-e', script],
    options,
  )
  expect(status, stderr).toBe(0)
  expect(existsSync(join(root, 'routes.gen.ts'))).toBe(true)
})

it("runs Vitest's tests again when a route is added", async () => {
  const { root, write } = projectOf({
    ...app,
    'vitest.config.js': `import checkout from '../../vitest.config.js'
      import { dunder } from '../../src/vite/index.ts'
      export default { plugins: [dunder(), checkout.plugins], cacheDir: '.vite' }`,
    'app.test.ts': `import { test } from 'vitest'
      import app from './app/main.ts'
      test('asks', async () => console.log('/b is', (await app.request('/b')).status))`,
  })
  const { output, stop } = start('vitest', ['--watch', '--reporter=default'], { cwd: root })
  onTestFinished(stop)
  await eventually(() => expect(output()).toMatch(/\/b is 404.*Waiting for file changes/s))
  write('routes/b.ts', route('B'))
  await eventually(() => expect(output()).toContain('/b is 200'))
})
