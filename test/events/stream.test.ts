import { setImmediate as turn } from 'node:timers/promises'
import { createServices, ForbiddenError, guard, UnauthorizedError } from 'dunder'
import { events } from 'dunder/events'
import { createParser } from 'eventsource-parser'
import fc from 'fast-check'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { groupApp } from '../support/group-app.ts'

afterEach(() => vi.useRealTimers())

function streaming(produce, options = {}, rules = {}) {
  return groupApp((router) => router.get('/', rules, () => events(produce, options)))
}

const bodyOf = async ({ app }, init = {}) => (await app.request('/', init)).text()

/** Reads a stream one chunk at a time. */
async function open({ app }) {
  const reader = (await app.request('/')).body.getReader()
  const next = async () => new TextDecoder().decode((await reader.read()).value)
  return { next, leave: () => reader.cancel() }
}

const aborted = (signal) => new Promise((resolve) => signal.addEventListener('abort', resolve))

describe('a stream', () => {
  it('has an event for each value, and says that it is over', async () => {
    const messages = [{ event: 'paid', id: 7, data: { total: 5 } }, { data: 'hi' }, { id: '' }]
    const site = streaming(() => messages, { retry: 250 })
    expect(await bodyOf(site)).toBe(
      'retry: 250\n\nevent: paid\nid: 7\ndata: {"total":5}\n\ndata: "hi"\n\nid: \ndata: \n\n:dunder-end\n\n',
    )
  })

  it('is neither cached nor buffered, unless its own headers say otherwise', async () => {
    const { app } = streaming(() => [], { headers: { 'Cache-Control': 'no-cache', 'X-Own': '1' } })
    expect(Object.fromEntries((await app.request('/')).headers)).toEqual({
      'content-type': 'text/event-stream; charset=utf-8',
      'cache-control': 'no-cache',
      'x-accel-buffering': 'no',
      'x-own': '1',
    })
    const { headers } = await streaming(() => []).app.request('/')
    expect(headers.get('Cache-Control')).toBe('no-store, no-transform')
  })

  it("keeps any text in one event's data", async () => {
    const pieces = ['\n', '\r', '\0', '\u2028', '\ud800', ':dunder-end', 'data: ', 'id: 1', 'ü']
    const texts = fc.array(fc.string({ unit: fc.constantFrom(...pieces) }))
    const survives = async (sent) => {
      const found = []
      const parser = createParser({ onEvent: ({ data }) => found.push(JSON.parse(data)) })
      parser.feed(await bodyOf(streaming(() => sent.map((data) => ({ data })))))
      expect(found).toEqual(sent)
    }
    await fc.assert(fc.asyncProperty(texts, survives), { seed: 1, numRuns: 40 })
  })

  it('is told the Last-Event-ID', async () => {
    const site = streaming(({ lastEventId }) => [{ data: lastEventId ?? 'none' }])
    expect(await bodyOf(site, { headers: { 'Last-Event-ID': '41' } })).toContain('data: "41"')
    expect(await bodyOf(site, { headers: { 'Last-Event-ID': '' } })).toContain('data: "none"')
  })

  it('passes a route with returns unchanged', async () => {
    const site = streaming(() => [{ data: 1 }], {}, { returns: z.object({ id: z.int() }) })
    expect(await bodyOf(site)).toBe(':\n\ndata: 1\n\n:dunder-end\n\n')
  })
})

describe('the generator', () => {
  it('does not start behind a guard that refuses', async () => {
    const produce = vi.fn(() => [])
    const nobody = guard({ name: 'nobody', check: async () => new UnauthorizedError() })
    const { app } = streaming(produce, {}, { guards: [nobody] })
    expect((await app.request('/')).status).toBe(401)
    expect(produce).not.toHaveBeenCalled()
  })

  it('does not start for HEAD', async () => {
    const produce = vi.fn(() => [])
    const response = await streaming(produce).app.request('/', { method: 'HEAD' })
    await turn()
    expect([response.status, response.body]).toEqual([200, null])
    expect(produce).not.toHaveBeenCalled()
  })

  it('makes an event only when the last one has been read', async () => {
    let made = 0
    const stream = await open(
      streaming(function* () {
        for (;;) yield { data: ++made }
      }),
    )
    expect([await stream.next(), await stream.next()]).toEqual([':\n\n', 'data: 1\n\n'])
    await turn()
    expect(made).toBe(1)
    expect(await stream.next()).toBe('data: 2\n\n')
    await stream.leave()
  })

  it.each([
    ['at a yield', undefined],
    ['on the signal', aborted],
    ['on what the signal aborts', (signal) => aborted(signal).then(() => signal.throwIfAborted())],
  ])(
    'runs its finally, and logs nothing, if the client leaves while it waits %s',
    async (_, wait) => {
      const cleanUp = vi.fn()
      const site = streaming(async function* ({ signal }) {
        try {
          for (;;) {
            yield { data: 1 }
            await wait?.(signal)
          }
        } finally {
          cleanUp(signal.aborted)
        }
      })
      const stream = await open(site)
      await stream.next()
      await stream.next()
      if (wait) stream.next()
      await turn()
      await stream.leave()
      await turn()
      expect(cleanUp.mock.calls).toEqual([[true]])
      expect(site.logged).toEqual([])
    },
  )

  it("keeps the request's services, and its own after-work, until it has finished", async () => {
    const order = []
    class Connection {}
    const services = createServices().bind(Connection, { dispose: () => order.push('disposed') })
    const handler = (scope) =>
      events(async function* () {
        scope.inject(Connection)
        scope.afterResponse('note', () => order.push('after'))
        yield { data: 1 }
        await new Promise((resolve) => setTimeout(resolve, 20))
        order.push('finished')
      })
    await bodyOf(groupApp((router) => router.get('/', handler), { services }))
    await vi.waitFor(() => expect(order).toEqual(['finished', 'after', 'disposed']))
  })

  it('is held by waitUntil until its finally has run', async () => {
    const held = []
    let isClean = false
    const { app } = streaming(async function* () {
      try {
        yield { data: 1 }
      } finally {
        await new Promise((resolve) => setTimeout(resolve, 20))
        isClean = true
      }
    })
    const execution = { waitUntil: (work) => held.push(work) }
    const response = await app.fetch(new Request('http://app.test/'), {}, execution)
    const reader = response.body.getReader()
    await reader.read()
    await reader.read()
    await reader.cancel()
    await Promise.all(held)
    expect(isClean).toBe(true)
  })
})

describe('heartbeats', () => {
  const quiet = (options) =>
    streaming(async function* ({ signal }) {
      await aborted(signal)
      yield { data: 'too late' }
    }, options)

  it('come after each 5 s of silence, and stop when the client leaves', async () => {
    vi.useFakeTimers()
    const stream = await open(quiet({}))
    await stream.next()
    for (const _ of [1, 2]) {
      const heard = vi.fn()
      stream.next().then(heard)
      await vi.advanceTimersByTimeAsync(4999)
      expect(heard).not.toHaveBeenCalled()
      await vi.advanceTimersByTimeAsync(1)
      expect(heard).toHaveBeenCalledWith(':\n\n')
    }
    stream.next()
    await stream.leave()
    await vi.advanceTimersByTimeAsync(10)
    expect(vi.getTimerCount()).toBe(0)
  })

  it('can be turned off', async () => {
    vi.useFakeTimers()
    const stream = await open(quiet({ heartbeat: false }))
    await stream.next()
    const heard = vi.fn()
    stream.next().then(heard)
    await vi.advanceTimersByTimeAsync(60_000)
    expect(heard).not.toHaveBeenCalled()
    await stream.leave()
  })
})

describe('a failure', () => {
  const problemIn = (body) => JSON.parse(/^:dunder-error (.*)\n\n$/m.exec(body)[1])
  const failing = (error) =>
    streaming(function* () {
      yield { data: 1 }
      throw error
    })

  it('is logged, and the client is told no more than 500', async () => {
    const site = failing(new Error('the password is swordfish'))
    const body = await bodyOf(site)
    expect(problemIn(body).status).toBe(500)
    expect(body).not.toMatch(/swordfish|dunder-end/)
    expect(site.logged).toEqual([expect.stringMatching(/failed in its event stream.*swordfish/)])
  })

  it('that is an HttpError reaches the client, on one line', async () => {
    const site = failing(new ForbiddenError('Signed\n\ndata: out'))
    expect(problemIn(await bodyOf(site))).toMatchObject({
      status: 403,
      detail: 'Signed\n\ndata: out',
    })
    expect(site.logged).toEqual([])
  })

  it.each([
    ['text', 'Yield { data: value }'],
    [{ total: 5 }, 'has no "total"'],
    [{ event: 'a\ndata: b' }, 'name must be one line'],
    [{ event: '' }, 'name must be one line'],
    [{ id: '1\ndata: b' }, 'printable ASCII'],
    [{ id: 'ü' }, 'encodeURIComponent'],
    [{ id: ' 1' }, 'no space at either end'],
    [{ id: Number.NaN }, 'must be a number'],
    [{ data: 1n }, 'BigInt'],
  ])('comes of yielding %o, of which nothing is sent', async (message, logged) => {
    const site = streaming(() => [message])
    expect(await bodyOf(site)).toMatch(/^:\n\n:dunder-error .*\n\n$/)
    expect(site.logged).toEqual([expect.stringContaining(logged)])
  })

  it.each([
    [[(function* () {})()], 'events() takes a function'],
    [[() => [], { heartbeat: 0 }], 'heartbeat must be a whole number of milliseconds from 1'],
    [[() => [], { retry: 0.5 }], 'retry must be a whole number of milliseconds from 0'],
    [[() => [], { hearbeat: 1 }], 'heartbeat'],
  ])('of the arguments is thrown at once (%#)', (args, message) => {
    expect(() => events(...args)).toThrow(message)
  })
})
