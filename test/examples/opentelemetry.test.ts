import { once } from 'node:events'
import { createJwt } from 'dunder/auth'
import { testApp } from 'dunder/testing'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import {
  collectorOf,
  eventually,
  exampleOf,
  failingRoutes,
  jsonRequest,
  secret,
} from './example.ts'

const example = exampleOf('opentelemetry', {
  ...failingRoutes,
  'routes/web.routes.ts': `import { defineRoutes } from 'dunder/routing'
    export default defineRoutes((router) => {
      router.get('/reports/{year}', { public: true }, () => 'report')
    })`,
  'exporter.ts': "export { InMemorySpanExporter } from '@opentelemetry/sdk-trace'",
})
const signedIn = {
  headers: { Authorization: `Bearer ${await createJwt({ secret }).issue({ sub: 'ada' })}` },
}
const [unset, error] = [0, 2]

it('passes its own checks', async () => {
  expect(await example.run('check')).toBe('4 routes, no mistakes\n')
})

describe('with an in-memory exporter', () => {
  let exporter
  let provider
  let api
  beforeAll(async () => {
    await example.run('build')
    exporter = new (await import(example.at('exporter.ts'))).InMemorySpanExporter()
    const app = (await import(example.at('app/main.ts'))).default
    // The server too starts the SDK after the app has been imported.
    provider = (await import(example.at('app/telemetry.ts'))).startTelemetry(exporter)
    app.get('/plain/:id', (c) => c.text('plain'))
    api = testApp(app, { env: { JWT_SECRET: secret } })
    vi.spyOn(console, 'error').mockImplementation(() => {})
  })
  afterAll(async () => {
    vi.restoreAllMocks()
    await provider?.shutdown()
  })

  /** The spans of some requests, in the order in which they ended. */
  async function spansOf(...requests) {
    exporter.reset()
    await Promise.all(requests.map(([path, init]) => api.request(path, init)))
    await provider.forceFlush()
    return exporter.getFinishedSpans()
  }

  it.each([
    ['/orders/7', signedIn, 200, 'GET /orders/:id'],
    ['/orders/7', { ...signedIn, method: 'HEAD' }, 200, 'HEAD /orders/:id'],
    ['/orders/8', signedIn, 404, 'GET /orders/:id'],
    ['/orders/7', {}, 401, 'GET /orders/:id'],
    ['/checked', {}, 405, 'GET /checked'],
    ['/checked', jsonRequest('POST', {}), 422, 'POST /checked'],
    ['/reports/2026', {}, 200, 'GET /reports/:year'],
    ['/plain/1', {}, 200, 'GET /plain/:id'],
    ['/no/such/route', {}, 404, 'GET /*'],
  ])('names case %# (%s) by its template, and sees no error', async (path, init, status, name) => {
    const span = (await spansOf([path, init])).at(-1)
    expect([span.name, span.status.code, span.events]).toEqual([name, unset, []])
    expect(span.attributes).toMatchObject({
      'http.route': name.split(' ')[1],
      'http.response.status_code': status,
    })
  })

  it('records a crash with what was thrown', async () => {
    const [span] = await spansOf(['/crash/1'])
    expect([span.name, span.status.code]).toEqual(['GET /crash/:id', error])
    expect(span.events.map(({ attributes }) => attributes)).toMatchObject([
      { 'exception.type': 'TypeError', 'exception.message': 'The ledger is on fire' },
    ])
  })

  it("continues each caller's trace, with the app's own span below the request's", async () => {
    const traceIds = ['a'.repeat(32), 'b'.repeat(32)]
    const caller = 'c'.repeat(16)
    const requestIn = (id) => [
      '/orders/7',
      { headers: { ...signedIn.headers, traceparent: `00-${id}-${caller}-01` } },
    ]
    const spans = await spansOf(...traceIds.map(requestIn))
    for (const id of traceIds) {
      const [inner, outer] = spans.filter((span) => span.spanContext().traceId === id)
      expect([inner.name, outer.name]).toEqual(['find order', 'GET /orders/:id'])
      expect(inner.parentSpanContext.spanId).toBe(outer.spanContext().spanId)
      expect(outer.parentSpanContext.spanId).toBe(caller)
    }
  })
})

describe('served on Node', () => {
  const collector = collectorOf()

  it('sends its last spans to the collector when it is stopped', async () => {
    const server = await example.serve('start', () => ({
      env: { TRACES_URL: `http://${collector.host}/v1/traces` },
    }))
    const headers = { Authorization: `Bearer ${(await example.run('token', 'ada')).trim()}` }
    const response = await server.fetch('/orders/7', { headers })
    expect(await response.json()).toEqual({ id: '7', total: 1200 })
    const closed = once(server.child, 'close')
    // As Ctrl-C does, this reaches the server as well as npm.
    process.kill(-server.child.pid, 'SIGINT')
    await closed
    const names = () =>
      collector.bodies
        .flatMap((body) => JSON.parse(body).resourceSpans)
        .flatMap(({ scopeSpans }) => scopeSpans.flatMap(({ spans }) => spans))
        .map(({ name }) => name)
    await eventually(() =>
      expect(names().sort()).toEqual(['GET /*', 'GET /orders/:id', 'find order']),
    )
  })
})
