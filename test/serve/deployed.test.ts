// What `dunder bundle` writes, with public/, served as it is deployed on each runtime.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { useNewAppConfig } from '../support/new-app-config.ts'
import { allRuntimes, cli, connect, freePort, repo, start } from '../support/server.ts'

const answering = (expression, head = '') => `${head}
export default class Page {
  get() { return ${expression} }
}`

const files = {
  'app/main.ts': `import { createApp } from 'dunder'
    import routes from '../routes.gen.ts'
    export default createApp({ routes })`,
  'app/legacy.cjs': "module.exports = require('path').posix.join('a', 'b')",
  'routes/logo.txt.ts': answering("'the route'"),
  'routes/docs/route.ts': answering("'a route among files'"),
  "routes/café/o'clock.ts": answering("[this.constructor.name, /é/.test('é'), 'ü'].join()"),
  'routes/legacy.ts': answering('joined', "import joined from '../app/legacy.cjs'"),
  'routes/lazy.ts': answering("'loaded'", "console.log('the lazy route is loading')"),
  'routes/mode.ts': answering('process.env.NODE_ENV'),
  'routes/crash.ts': answering("(() => { throw new Error('boom') })()"),
  'secret.txt': 'SECRET',
  'public/logo.txt': '0123456789',
  'public/empty.txt': '',
  'public/docs/index.html': '<script>go()</script>',
  'public/docs/a b é.css': 'p {}',
  'public/.well-known/security.txt': 'Contact: us',
  'public/.well-known/.secret': 'SECRET',
  'public/.env': 'SECRET',
  'public/.git/config': 'SECRET',
  'public/docs/.secret': 'SECRET',
  'public/docs/.well-known/secret': 'SECRET',
  'public/_headers': '# SECRET',
}

const commands = {
  workers: (port) => ['wrangler', 'dev', '--ip=127.0.0.1', `--port=${port}`, '--inspector-port=0'],
  deno: () => ['deno', 'run', '--allow-env', '--allow-net', '--allow-read=dist', 'dist/server.js'],
  bun: () => ['bun', 'dist/server.js'],
  node: () => [process.execPath, '--enable-source-maps', 'dist/server.js'],
}

describe.each(allRuntimes)('a bundle on %s', (runtime) => {
  const onWorkers = runtime === 'workers'
  let root, server
  beforeAll(async () => {
    mkdirSync(join(repo, '.work'), { recursive: true })
    root = mkdtempSync(join(repo, '.work/deployed-'))
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true })
      writeFileSync(join(root, name), content)
    }
    if (onWorkers) useNewAppConfig(root)
    else execFileSync(process.execPath, [cli, 'bundle', '--runtime', runtime], { cwd: root })
    const port = await freePort()
    const [command, ...args] = commands[runtime](port)
    const env = {
      HOST: '127.0.0.1',
      PORT: `${port}`,
      WRANGLER_REGISTRY_PATH: join(root, '.wrangler/registry'),
    }
    server = await connect(start(command, args, { cwd: root, env }), port)
  })
  afterAll(async () => {
    await server?.stop()
    rmSync(root, { recursive: true, force: true })
  })
  const text = async (path) => (await server.fetch(encodeURI(path))).text()

  it('loads a route when it is first asked for', async () => {
    expect(await text('/docs/route')).toBe('a route among files')
    expect(server.output()).not.toContain('the lazy route is loading')
    expect(await text('/lazy')).toBe('loaded')
    await vi.waitFor(() => expect(server.output()).toContain('the lazy route is loading'), 30_000)
  })

  it('keeps names and characters, and runs CommonJS that requires a built-in module', async () => {
    expect(await text("/café/o'clock")).toBe('Page,true,ü')
    expect(await text('/legacy')).toBe('a/b')
  })

  it('is in production mode, except under wrangler dev', async () => {
    expect(await text('/mode')).toBe(onWorkers ? 'development' : 'production')
  })

  it('logs a stack with the places of the source', async () => {
    expect((await server.fetch('/crash')).status).toBe(500)
    await vi.waitFor(() => expect(server.output()).toContain('routes/crash.ts:3:'), 30_000)
  })

  it('serves a public file before the route of its path', async () => {
    expect(await text('/logo.txt')).toBe('0123456789')
    expect(await text('/logo.txt?v=2')).toBe('0123456789')
    expect(await text('/docs/a b é.css')).toBe('p {}')
    expect(await text('/empty.txt')).toBe('')
    expect(await text('/.well-known/security.txt')).toBe('Contact: us')
  })

  it('serves a page as it is, at its own path alone', async () => {
    const { status, headers } = await server.raw('GET', '/docs/index.html')
    expect([status, headers['content-type']]).toEqual([200, 'text/html; charset=utf-8'])
    expect(headers['cache-control']).toMatch(/^public, max-age=0, must-revalidate/)
    expect(headers).not.toHaveProperty('content-security-policy')
    expect(headers).not.toHaveProperty('content-disposition')
    expect((await server.fetch('/docs', { redirect: 'follow' })).status).toBe(404)
  })

  it('answers HEAD, and a matching ETag with 304', async () => {
    const { status, headers, body } = await server.raw('HEAD', '/logo.txt')
    expect([status, body]).toEqual([200, ''])
    const again = await server.raw('GET', '/logo.txt', { 'If-None-Match': headers.etag })
    expect([again.status, again.body]).toEqual([304, ''])
  })

  // wrangler's local asset server sends the whole file.
  it.skipIf(onWorkers)('answers a range', async () => {
    const { status, headers, body } = await server.raw('GET', '/logo.txt', { Range: 'bytes=2-4' })
    expect([status, headers['content-range'], body]).toEqual([206, 'bytes 2-4/10', '234'])
  })

  it('sends no file for POST', async () => {
    expect((await server.raw('POST', '/logo.txt')).status).toBe(405)
  })

  it.each([
    '/.env',
    '/%2Eenv',
    '/.git/config',
    '/docs/.secret',
    '/docs/.well-known/secret',
    '/.well-known/.secret',
    '/_headers',
    '/docs/..%2F.env',
    '/docs/..%2F..%2F..%2Fsecret.txt',
    '/docs/..%5C..%5Csecret.txt',
    '/docs/%2e%2e/%2e%2e/secret.txt',
    '/../secret.txt',
    '/../main.js',
    '/logo.txt%00',
    '/docs/%E0',
  ])('does not serve %s', async (path) => {
    const { status, headers, body } = await server.raw('GET', path)
    const last = headers.location ? await server.raw('GET', headers.location) : { status, body }
    expect(last.status).toBeOneOf([400, 404])
    expect(last.body).not.toContain('SECRET')
  })
})
