import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { serve as serveWithAdapter } from '@hono/node-server'
import { createApp } from 'dunder'
import { serve } from 'dunder/serve'
import { Hono } from 'hono'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { projectOf } from '../support/project.ts'

class Client {
  get({ request, env }) {
    return { ip: request.ip, mode: env.MODE }
  }
}
const controller = { file: 'routes/index.ts', load: async () => ({ default: Client }) }
const app = createApp({ routes: { root: { name: '', controller } } })

async function served(app, options) {
  const server = await serve(app, { port: 0, hostname: '127.0.0.1', signals: false, ...options })
  onTestFinished(server.stop)
  return { ...server, ask: (path) => fetch(`http://127.0.0.1:${server.port}${path}`) }
}

describe('serve()', () => {
  it.each([
    [{ port: 65536 }, '"65536" is not a port.'],
    [{ port: 1.5 }, '"1.5" is not a port.'],
    [{ hostname: '' }, 'The hostname is empty.'],
    [{ deadline: -1 }, 'The deadline is 0 to 2147483647 milliseconds, not -1'],
    [{ deadline: Infinity }, 'not Infinity'],
    [{ host: 'localhost' }, 'serve() has no option "host". Did you mean'],
    [{ public: 'no-such-folder' }, '"no-such-folder" is not a folder'],
  ])('refuses %o', async (options, message) => {
    await expect(served(app, options)).rejects.toThrow(message)
  })

  it('refuses what is not an app, and a port that is taken', async () => {
    await expect(served({})).rejects.toThrow('serve() takes the app')
    const { port } = await served(app)
    await expect(served(app, { port })).rejects.toThrow('EADDRINUSE')
  })

  it('serves a Hono app, and waits for what it gives to waitUntil', async () => {
    const done = []
    const host = new Hono().get('/', (c) => {
      c.executionCtx.waitUntil(
        new Promise((resolve) => setTimeout(resolve, 200)).then(() => done.push('work')),
      )
      return c.text('plain')
    })
    const server = await served(host)
    expect(await (await server.ask('/')).text()).toBe('plain')
    await Promise.all([server.stop(), server.stop()])
    expect(done).toEqual(['work'])
  })

  it('follows a link only to a file that it would serve, and finds a new file', async () => {
    const { root, write } = projectOf({ 'secret.txt': '', 'public/.env': '', 'public/a.txt': 'a' })
    const links = { out: '../secret.txt', up: '..', hidden: '.env', same: 'a.txt' }
    for (const [name, target] of Object.entries(links))
      symlinkSync(target, join(root, 'public', name))
    const { ask } = await served(app, { public: join(root, 'public') })
    const paths = ['/out', '/up/secret.txt', '/hidden', '/.env', '/same']
    const statuses = await Promise.all(paths.map(async (path) => (await ask(path)).status))
    expect(statuses).toEqual([404, 404, 404, 404, 200])
    write('public/b.txt', 'b')
    await vi.waitFor(async () => expect(await (await ask('/b.txt')).text()).toBe('b'), 30_000)
  })
})

it('knows the address and the variables under a bare @hono/node-server', async () => {
  vi.stubEnv('MODE', 'live')
  onTestFinished(vi.unstubAllEnvs)
  const { port } = await new Promise((resolve) => {
    const server = serveWithAdapter({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' }, resolve)
    onTestFinished(() => void server.close())
  })
  const response = await fetch(`http://127.0.0.1:${port}/`)
  expect(await response.json()).toEqual({ ip: '127.0.0.1', mode: 'live' })
})
