import { createJwt } from 'dunder/auth'
import { beforeAll, expect, it } from 'vitest'
import {
  collectorOf,
  eventually,
  exampleOf,
  failingRoutes,
  jsonRequest,
  secret,
} from './example.ts'

const example = exampleOf('sentry', failingRoutes)
const collector = collectorOf()
const token = await createJwt({ secret }).issue({ sub: 'ada' })
const signedIn = { headers: { Authorization: `Bearer ${token}` } }
let server
let traces = 0

beforeAll(async () => {
  const dsn = `SENTRY_DSN=http://key@${collector.host}/1`
  example.write('.dev.vars', example.read('.dev.vars').replace('SENTRY_DSN=', dsn))
  server = await example.serve('start')
})

/** Each line of an envelope is JSON. */
const received = () =>
  collector.bodies.flatMap((body) => body.trim().split('\n')).map((line) => JSON.parse(line))
const spansIn = (id) =>
  received()
    .flatMap(({ items = [] }) => items)
    .filter(({ trace_id }) => trace_id === id)
const errors = () => received().filter(({ exception }) => exception)

/** Makes a request in a trace of its own, and waits for the request's span. */
async function traced(path, init = {}) {
  const id = `${++traces}`.padStart(32, 'a')
  const headers = { ...init.headers, 'sentry-trace': `${id}-${'b'.repeat(16)}-1` }
  const response = await server.fetch(path, { ...init, headers })
  await response.text()
  const root = await eventually(() => {
    const found = spansIn(id).find(({ is_segment }) => is_segment)
    expect(found).toBeDefined()
    return found
  })
  return { id, root, status: response.status }
}

it('passes its own checks', async () => {
  expect(await example.run('check')).toBe('3 routes, no mistakes\n')
})

it("names a span by its template, with the app's own span below it", async () => {
  const { id, root, status } = await traced('/orders/7', signedIn)
  expect([status, root.name, root.status]).toEqual([200, 'GET /orders/:id', 'ok'])
  expect(root.attributes['http.route'].value).toBe('/orders/:id')
  await eventually(() =>
    expect(spansIn(id).find(({ name }) => name === 'find order').parent_span_id).toBe(root.span_id),
  )
})

it('reports a crash once, and no refusal', async () => {
  const refusals = [
    await traced('/orders/8', signedIn),
    await traced('/orders/7'),
    await traced('/checked', jsonRequest('POST', {})),
    await traced('/no/such/route'),
  ]
  expect(refusals.map(({ status, root }) => [status, root.name, root.status])).toEqual([
    [404, 'GET /orders/:id', 'ok'],
    [401, 'GET /orders/:id', 'ok'],
    [422, 'POST /checked', 'ok'],
    [404, 'GET /*', 'ok'],
  ])
  const { id, root } = await traced('/crash/1')
  expect([root.name, root.status]).toEqual(['GET /crash/:id', 'error'])
  await eventually(() =>
    expect(errors()).toMatchObject([
      {
        transaction: 'GET /crash/:id',
        contexts: { trace: { trace_id: id } },
        exception: { values: [{ type: 'TypeError', value: 'The ledger is on fire' }] },
      },
    ]),
  )
})

it('sends no token, cookie or body', async () => {
  const headers = { ...signedIn.headers, Cookie: 'basket=private-cookie' }
  await traced('/checked', jsonRequest('POST', { total: 1, note: 'private-body' }, headers))
  const sent = collector.bodies.join()
  expect([token, 'private-cookie', 'private-body'].filter((text) => sent.includes(text))).toEqual(
    [],
  )
})
