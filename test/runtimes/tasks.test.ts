import { once } from 'node:events'
import { createServer } from 'node:http'
import { afterAll, beforeAll, beforeEach, expect, it, vi } from 'vitest'
import { onEachRuntime } from '../support/server.ts'

let events = []
const happened = (event) => vi.waitFor(() => expect(events).toContain(event), 20_000)

/** Never answers /hang/name, and answers /after/name once that has arrived. */
const upstream = createServer(async (request, response) => {
  const [, action, name] = request.url.split('/')
  if (action === 'hang') {
    events.push(`${name} arrived`)
    response.on('close', () => events.push(`${name} aborted`))
  } else {
    await happened(`${name} arrived`)
    response.end('winner')
  }
})

beforeAll(() => once(upstream.listen(0, '127.0.0.1'), 'listening'))
afterAll(() => void upstream.close().closeAllConnections())
beforeEach(() => {
  events = []
})

const tests = (server) => {
  it('awaits a task from enter() and from a handler', async () => {
    expect(await (await server.fetch('/tasks')).json()).toEqual(['ann', 2])
  })

  it.each([
    ['/tasks/rejected', 409, 'conflict'],
    ['/tasks/canceled', 503, 'task_canceled'],
    ['/tasks?cancel', 503, 'task_canceled'],
    ['/tasks/timeout', 504, 'task_timeout'],
  ])('answers %s with %d', async (path, status, code) => {
    const response = await server.fetch(path)
    const body = await response.text()
    expect([response.status, JSON.parse(body).code]).toEqual([status, code])
    expect(body).not.toContain('private')
  })

  it('aborts the fetch of a canceled task', async () => {
    expect(await (await server.fetch('/tasks/race')).text()).toBe('winner')
    await happened('race aborted')
  })

  it('aborts the fetch with a signal that the task follows', async () => {
    expect((await server.fetch('/tasks/signal')).status).toBe(503)
    await happened('signal aborted')
  })

  // A local workerd does not abort a request's signal, with or without a task or wrangler's proxy.
  if (server.runtime === 'workers') return

  it('aborts the fetch when the client goes away', async () => {
    const client = new AbortController()
    const answer = server.fetch('/tasks/follow', { signal: client.signal })
    await happened('follow arrived')
    client.abort()
    await expect(answer).rejects.toThrow('aborted')
    await happened('follow aborted')
    expect((await server.fetch('/tasks')).status).toBe(200)
  })
}

onEachRuntime('pipelines', tests, {
  vars: () => ({ UPSTREAM: `http://127.0.0.1:${upstream.address().port}` }),
})
