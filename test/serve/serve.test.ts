import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { Agent, createServer, get } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { allRuntimes, cli, repo, start } from '../support/server.ts'

const commands = {
  deno: ['deno', 'run', '--allow-all'],
  bun: ['bun'],
  node: [process.execPath],
}

describe.each(allRuntimes.filter((name) => name in commands))('serve() on %s', (runtime) => {
  let folder
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'dunder-serve-'))
    const args = [cli, 'bundle', `--runtime=${runtime}`, `--outdir=${folder}`]
    execFileSync(process.execPath, args, { cwd: join(repo, 'test/fixtures/serve') })
  })
  afterAll(() => rmSync(folder, { recursive: true, force: true }))

  async function started(options = {}, variables = {}) {
    const [command, ...flags] = commands[runtime]
    const env = { MODE: 'live', HOST: '127.0.0.1', PORT: '0', OPTIONS: JSON.stringify(options) }
    const running = start(command, [...flags, 'server.js'], {
      cwd: folder,
      env: { ...env, ...variables },
    })
    const closed = once(running.child, 'close')
    const says = (text) =>
      vi.waitFor(() => expect(running.output()).toMatch(text), { timeout: 30_000, interval: 10 })
    await says(/^port \d+$/m)
    const url = `http://127.0.0.1:${/^port (\d+)$/m.exec(running.output())[1]}`
    const lines = () => running.output().trim().split('\n').slice(1)
    const ask = (path, init) => fetch(url + path, init)
    return { ...running, url, says, lines, ask, exitCode: async () => (await closed)[0] }
  }

  async function startedForTest(options, variables) {
    const server = await started(options, variables)
    onTestFinished(server.stop)
    return server
  }

  describe('while it runs', () => {
    let server
    beforeAll(async () => {
      server = await started()
    })
    afterAll(() => server.stop())

    it("gives the client's address and the process's variables", async () => {
      expect(await (await server.ask('/client')).json()).toEqual({ ip: '127.0.0.1', mode: 'live' })
    })

    it("lets a route's limit decide on a body of 130 MiB", async () => {
      const body = new Uint8Array(130 * 1024 * 1024)
      const response = await server.ask('/upload', { method: 'PUT', body })
      expect(await response.json()).toEqual({ size: 136_314_880 })
    })

    it("refuses a body past the app's limit in the app's own words", async () => {
      const response = await server.ask('/upload', { method: 'POST', body: 'a'.repeat(1001) })
      expect([response.status, (await response.json()).code]).toEqual([413, 'limit_exceeded'])
    })

    it('passes on a compressed answer of fetch()', async () => {
      const upstream = createServer((_, response) =>
        response.setHeader('Content-Encoding', 'gzip').end(gzipSync('from upstream')),
      ).listen(0, '127.0.0.1')
      onTestFinished(() => void upstream.close())
      await once(upstream, 'listening')
      const response = await server.ask(`/proxy?url=http://127.0.0.1:${upstream.address().port}`)
      expect(await response.text()).toBe('from upstream')
    })

    it("cancels an event stream's source when the client leaves", async () => {
      const reader = (await server.ask('/feed')).body.getReader()
      await reader.read()
      await reader.cancel()
      await server.says('feed cancelled')
    })
  })

  // Bun looks for idle connections every 4 s.
  it.runIf(runtime === 'bun')("answers a handler that outlasts Bun's idle timeout", async () => {
    const server = await startedForTest({}, { BUN_IDLE_SECONDS: '1' })
    const feed = (await server.ask('/feed')).text()
    expect(await (await server.ask('/slow?ms=4500')).text()).toBe('finished')
    expect(server.lines()).not.toContain('feed cancelled')
    server.child.kill('SIGTERM')
    expect(await feed).toBe('data: first\n\n')
  })

  it('finishes a request, its later work and its services on SIGTERM, and exits with 0', async () => {
    const server = await startedForTest()
    const slow = server.ask('/slow?ms=400')
    await server.says('slow started')
    server.child.kill('SIGTERM')
    expect(await (await slow).text()).toBe('finished')
    await expect(server.ask('/client')).rejects.toThrow()
    expect(await server.exitCode()).toBe(0)
    expect(server.lines()).toEqual(['slow started', 'mail sent', 'session closed', 'pool closed'])
  })

  it('finishes the work of a request whose client has left, though SIGINT comes twice', async () => {
    const server = await startedForTest()
    const leaving = new AbortController()
    server.ask('/slow?ms=400', { signal: leaving.signal }).catch(() => {})
    await server.says('slow started')
    leaving.abort()
    server.child.kill('SIGINT')
    await vi.waitFor(() => expect(server.ask('/client')).rejects.toThrow(), 30_000)
    server.child.kill('SIGINT')
    expect(await server.exitCode()).toBe(0)
    expect(server.lines()).toContain('mail sent')
  })

  it('ends an event stream cleanly on stop(), and leaves nothing to keep the process alive', async () => {
    const server = await startedForTest()
    const feed = await server.ask('/feed')
    expect(await (await server.ask('/stop', { method: 'POST' })).text()).toBe('stopping')
    expect(await feed.text()).toBe('data: first\n\n')
    expect(await server.exitCode()).toBe(0)
    expect(server.lines()).toEqual(['feed cancelled', 'stopped'])
  })

  it('cuts a request off at the deadline, and says so', async () => {
    const server = await startedForTest({ deadline: 100 })
    const slow = server.ask('/slow?ms=600000').then(
      ({ ok }) => ok,
      () => false,
    )
    await server.says('slow started')
    server.child.kill('SIGTERM')
    expect(await slow).toBe(false)
    expect(await server.exitCode()).toBe(0)
    expect(server.lines()).toContain(
      'The server stopped with work unfinished. Its deadline is 100 ms.',
    )
  })

  it('answers every request that it took, when it is stopped under load', async () => {
    const server = await startedForTest()
    const answered = []
    const client = async () => {
      const agent = new Agent({ keepAlive: true })
      try {
        for (;;) {
          const [response] = await once(get(`${server.url}/busy`, { agent }), 'response')
          const { id } = await json(response)
          if (answered.push(`done ${id}`) === 300) server.child.kill('SIGTERM')
        }
      } catch (error) {
        return error.code
      }
    }
    const endings = await Promise.all(Array.from({ length: 40 }, client))
    expect(await server.exitCode()).toBe(0)
    expect(answered.sort()).toEqual(server.lines().sort())
    expect(endings).toContain('ECONNREFUSED')
  })
})
