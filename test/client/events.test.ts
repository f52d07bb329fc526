import { setImmediate as turn } from 'node:timers/promises'
import { ForbiddenError } from 'dunder'
import { createClient, EventsError } from 'dunder/client'
import { events } from 'dunder/events'
import { createParser } from 'eventsource-parser'
import fc from 'fast-check'
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest'
import { groupApp } from '../support/group-app.ts'

const end = ':dunder-end\n\n'
const headers = { 'Content-Type': 'text/event-stream' }
const stream = (body) => new Response(body, { headers })
const status = (code, more = {}) => new Response(null, { status: code, headers: more })
const offline = new TypeError('offline')

/** A client whose server gives these answers in turn. Text is a stream, and an error is thrown. */
function scripted(answers, options = {}) {
  const asked = []
  const fetch = (request) => {
    const answer = answers[asked.length]
    asked.push({ headers: request.headers, at: Date.now() })
    if (answer instanceof Error) throw answer
    return answer instanceof Response ? answer : stream(answer)
  }
  return { api: createClient('http://app.test', { ...options, fetch }), asked }
}

function clientOf(produce) {
  const { app } = groupApp((router) =>
    router.get('/{room}', (input) => events((context) => produce({ ...context, input }))),
  )
  return createClient('http://app.test', { fetch: app.fetch })
}

/** The data of each event, then what was thrown. With fake timers, each pause passes at once. */
async function drain(messages) {
  const found = []
  let isOver = false
  const read = async () => {
    for await (const { data } of messages) found.push(data)
  }
  const reading = read().catch((error) => found.push(error))
  reading.then(() => (isOver = true))
  while (vi.isFakeTimers() && !isOver) await vi.advanceTimersToNextTimerAsync()
  await reading
  return found
}

// The first stream loads the code for events, which fake timers cannot hurry.
beforeAll(() => drain(scripted([end]).api.events('/')))
afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

describe('api.events()', () => {
  it("yields a route's events, and ends when its generator does", async () => {
    const api = clientOf(({ input, lastEventId }) => [
      { event: 'joined', id: 7, data: [input.params.room, input.request.url.search, lastEventId] },
      { data: 'one\ntwo' },
      { event: 'ping' },
    ])
    const call = { params: { room: 'a' }, query: { all: true }, lastEventId: '6' }
    expect(await Array.fromAsync(api.events('/{room}', call))).toEqual([
      { event: 'joined', id: '7', data: ['a', '?all=1', '6'] },
      { event: 'message', id: '7', data: 'one\ntwo' },
      { event: 'ping', id: '7', data: undefined },
    ])
  })

  it('reads what eventsource-parser does, wherever the bytes are split', async () => {
    const others = fc.array(fc.constantFrom('event: a', 'event:b', 'event', ': note', 'x: y'))
    const data = fc.constantFrom([], ['data'], ['data: "ü𝒳"'], ['data:[1,', 'data', 'data: 2]'])
    const block = fc
      .tuple(others, data, fc.constantFrom('\n', '\r\n', '\r'))
      .map(([first, then, lineEnd]) => [...first, ...then, '', ''].join(lineEnd))
    const agrees = async (blocks, size) => {
      const text = `${blocks.join('')}\n`
      const expected = []
      const onEvent = ({ event = 'message', data }) =>
        expected.push([event, data.replaceAll('\n', '')])
      createParser({ onEvent }).feed(text)
      const bytes = new TextEncoder().encode(text + end)
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
        bytes.slice(index * size, (index + 1) * size),
      )
      const found = await Array.fromAsync(scripted([ReadableStream.from(chunks)]).api.events('/'))
      expect(found.map(({ event, data }) => [event, JSON.stringify(data) ?? ''])).toEqual(expected)
    }
    const property = fc.asyncProperty(fc.array(block), fc.integer({ min: 1, max: 9 }), agrees)
    await fc.assert(property, { seed: 1, numRuns: 60 })
  })

  it("closes the connection on break, which runs the generator's finally", async () => {
    const cleanUp = vi.fn()
    const api = clientOf(function* () {
      try {
        for (;;) yield { data: 1 }
      } finally {
        cleanUp()
      }
    })
    for await (const _ of api.events('/a')) break
    await vi.waitFor(() => expect(cleanUp).toHaveBeenCalledOnce())
  })

  it('reads no further ahead than a few events', async () => {
    let made = 0
    const messages = clientOf(function* () {
      for (;;) yield { data: ++made }
    }).events('/a')
    await messages.next()
    await turn()
    expect(made).toBeLessThan(5)
    await messages.return()
  })
})

describe('a refusal or a failure', () => {
  it('before the stream is an EventsError with the problem', async () => {
    const [error] = await drain(clientOf(() => []).events('/no/such'))
    expect(error).toBeInstanceOf(EventsError)
    expect(error).toMatchObject({ name: 'EventsError', status: 404, response: { status: 404 } })
    expect(error.problem).toMatchObject(error.body)
  })

  it('in the stream is thrown after the events before it, with no reconnection', async () => {
    const api = clientOf(function* () {
      yield { data: 1 }
      throw new ForbiddenError('Signed out')
    })
    expect(await drain(api.events('/a'))).toMatchObject([
      1,
      { name: 'EventsError', message: 'Signed out', status: 403, problem: { errors: {} } },
    ])
  })

  it.each([
    [offline, 'offline'],
    [status(503), 'not a problem document'],
    [Response.json({}), 'http://app.test/ is not an event stream'],
    ['data: plain text\n\n', 'JSON'],
  ])('of the first connection is thrown at once (%#)', async (answer, message) => {
    const { api, asked } = scripted([answer])
    await expect(api.events('/').next()).rejects.toThrow(message)
    expect(asked).toHaveLength(1)
  })
})

describe('reconnection', () => {
  const gapsOf = (asked) => asked.slice(1).map(({ at }, index) => at - asked[index].at)

  it('resumes after the last whole event, with fresh headers', async () => {
    vi.useFakeTimers()
    let token = 0
    const { api, asked } = scripted(
      ['id: a\ndata: 1\n\nid: b\ndata: 2\n', 'id: b\ndata: 2\n\nid:\ndata: 3\n\n', end],
      { headers: () => ({ Authorization: `${++token}` }) },
    )
    expect(await drain(api.events('/'))).toEqual([1, 2, 3])
    const sent = (name) => asked.map((each) => each.headers.get(name))
    expect(sent('Last-Event-ID')).toEqual([null, 'a', null])
    expect(sent('Authorization')).toEqual(['1', '2', '3'])
    expect(new Set(sent('Accept'))).toEqual(new Set(['text/event-stream']))
  })

  it('follows a body that breaks off', async () => {
    vi.useFakeTimers()
    const broken = new ReadableStream({ pull: (queue) => queue.error(offline) })
    expect(await drain(scripted([broken, `data: 1\n\n${end}`]).api.events('/'))).toEqual([1])
  })

  it("doubles the server's delay up to 30 s, obeys Retry-After, and starts over on success", async () => {
    vi.useFakeTimers()
    vi.spyOn(Math, 'random').mockReturnValue(0)
    const busy = status(429, { 'Retry-After': '90' })
    const { api, asked } = scripted(['retry: 8000\n\n', offline, status(502), busy, '', end])
    expect(await drain(api.events('/'))).toEqual([])
    expect(gapsOf(asked)).toEqual([8000, 16_000, 30_000, 90_000, 8000])
  })

  it.each([
    ['204', [status(204)], {}, []],
    ['a refusal', [status(401)], {}, [{ status: 401 }]],
    ['its last retry', [offline, offline], { retries: 2 }, [{ message: 'offline' }]],
    ['a break, with no retries', [], { retries: 0 }, [{ message: 'The event stream broke off' }]],
  ])('stops at %s', async (_, answers, call, thrown) => {
    vi.useFakeTimers()
    const { api, asked } = scripted(['data: 1\n\n', ...answers])
    expect(await drain(api.events('/', call))).toMatchObject([1, ...thrown])
    expect(asked).toHaveLength(1 + answers.length)
  })

  it.each([
    ['for an event', () => new ReadableStream()],
    ['to reconnect', () => 'retry: 600000\n\n'],
  ])("is given up when the client's signal aborts while it waits %s", async (_, answer) => {
    const leaving = new AbortController()
    const { api, asked } = scripted([answer()], { signal: leaving.signal })
    const found = drain(api.events('/'))
    await vi.waitFor(() => expect(asked).toHaveLength(1))
    await turn()
    leaving.abort(offline)
    expect(await found).toEqual([offline])
    expect(asked).toHaveLength(1)
  })
})
