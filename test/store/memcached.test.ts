import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { memcachedStore } from 'dunder/store'
import memjs from 'memjs'
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { isInstalled, startMemcached } from '../support/services.ts'
import { burst } from './burst.ts'
import { conformance } from './conformance.ts'
import { nameOf } from './fakes.ts'

describe('a lock', () => {
  /** A client whose every call of one method takes nine seconds. */
  function slowAt(method, answers) {
    vi.useFakeTimers({ toFake: ['performance'] })
    onTestFinished(() => vi.useRealTimers())
    const client = { set: vi.fn(), delete: vi.fn(), get: async () => ({ value: null }), ...answers }
    const quick = client[method]
    client[method] = () => vi.advanceTimersByTime(9000) && quick()
    return client
  }

  it('is not waited for past 15 s', async () => {
    const client = slowAt('add', { add: async () => false })
    await expect(memcachedStore(client).set('key', 'value', 60)).rejects.toThrow(
      'busy for too long',
    )
  })

  it('is neither used nor released once it may have lapsed', async () => {
    const client = slowAt('get', { add: async () => true })
    await expect(memcachedStore(client).set('key', 'value', 60)).rejects.toThrow('too slow')
    expect([client.set.mock.calls, client.delete.mock.calls]).toEqual([[], []])
  })
})

describe.runIf(isInstalled('memcached'))('memcachedStore', () => {
  let server
  let clients = []
  beforeAll(async () => {
    server = await startMemcached()
    const options = { timeout: 30, conntimeout: 30, logger: { log() {} } }
    clients = [0, 1].map(() => memjs.Client.create(server.address, { ...options }))
  })
  afterAll(async () => {
    for (const client of clients) client.close()
    await server?.stop()
  })

  conformance(() => memcachedStore(clients[0]))

  it('admits exactly 100 of 1,000 from two apps', async () => {
    const stores = clients.map((client) => memcachedStore(client))
    expect(await burst(...stores)).toEqual({ 200: 100, 429: 900 })
  })

  it('shares batches among the stores of one client', async () => {
    const add = vi.spyOn(clients[0], 'add')
    onTestFinished(() => add.mockRestore())
    const charge = { cost: 1, limit: 100, window: 60 }
    const counts = Array.from({ length: 400 }, () =>
      memcachedStore(clients[0]).count('many', charge),
    )
    expect((await Promise.all(counts)).filter(({ accepted }) => accepted)).toHaveLength(100)
    expect(add.mock.calls.length).toBeLessThan(100)
  })

  it('knows its own lock when the reply is late and the client asks again', async () => {
    let connections = 0
    const proxy = createServer((socket) => {
      const upstream = connect(server.port, '127.0.0.1')
      socket.on('error', () => {}).on('close', () => upstream.destroy())
      socket.pipe(upstream)
      // The first connection gets no replies.
      if (connections++) upstream.pipe(socket)
    }).listen(0, '127.0.0.1')
    await once(proxy, 'listening')
    const client = memjs.Client.create(`127.0.0.1:${proxy.address().port}`, {
      logger: { log() {} },
    })
    onTestFinished(() => {
      client.close()
      proxy.close()
    })
    const add = vi.fn((...call) => client.add(...call))
    const store = memcachedStore(Object.assign(Object.create(client), { add }))
    expect(await store.add('late', 'value', 60)).toBe(true)
    expect(add.mock.settledResults).toEqual([{ type: 'fulfilled', value: false }])
  })

  it('waits out the lock of a process that died', async () => {
    await clients[0].add(`dunder:${nameOf('orphan')}:lock`, '1', { expires: 1 })
    expect(await memcachedStore(clients[0]).add('orphan', 'value', 60)).toBe(true)
  })

  it('throws for a value over a megabyte, and keeps the key usable', async () => {
    const store = memcachedStore(clients[0])
    await expect(store.set('large', 'x'.repeat(2 ** 20), 60)).rejects.toThrow('too large')
    expect(await store.add('large', 'small', 60)).toBe(true)
  })
})
