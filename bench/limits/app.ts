// One app with a route for each kind of input that a client controls.
import { createApp, HttpController, trustProxies } from 'dunder'
import { createCsrf, createJwt } from 'dunder/auth'
import { download } from 'dunder/download'
import { declaredRoutes } from 'dunder/generated'
import { defineRoutes } from 'dunder/routing'
import { Rule, validator } from 'dunder/validation'
import { standard, stripe, verifyWebhook } from 'dunder/webhook'

const secret = 'a'.repeat(32)
const csrf = createCsrf({ secret })
const jwt = createJwt({ secret })
const file = new Blob([new Uint8Array(100_000)])
const forwarded = trustProxies(['10.0.0.0/8'], { header: 'Forwarded' })
const forwardedFor = trustProxies(['10.0.0.0/8'])

const lists = validator({
  lines: Rule.each({ sku: 'required|slug', count: 'required|integer' }),
  numbers: Rule.each('integer'),
  grid: Rule.each(Rule.each('integer')),
  email: 'email',
})
const strict = validator({ name: 'string' }, { strict: true })
const ok = (): string => 'ok'

const group = defineRoutes((router) => {
  router.middleware('ANY', '/(:root)', () => {})
  router.get('/slug/([a-z0-9-]+)', ok)
  router.get('/parts/{a}-{b}-{c}.txt', ok)
  router.get('/version/(:version)', ok)
  router.get('/middle/(:path)/edit', ok)
  router.get('/query', ({ request }) => void request.query())
  router.post('/body', async ({ request }) => void (await request.body()))
  router.get('/ip', ({ request }) => request.ip)
  router.get('/file', ({ request }) => download(request, file, { filename: 'a.bin' }))
  router.post('/csrf', { use: [csrf.middleware()] }, ok)
  router.get('/jwt', { use: [jwt.middleware()] }, ok)
  router.post('/stripe', ({ request }) => verifyWebhook(request, { scheme: stripe, secret }))
  router.post('/standard', ({ request }) => verifyWebhook(request, { scheme: standard, secret }))
  router.post('/lists', { body: lists }, ok)
  router.post('/strict', { body: strict }, ok)
})

class Files extends HttpController {
  get(): number {
    return this.segment.length
  }
}

const lazy = <Value>(file: string, value: Value) => ({
  file,
  load: async (): Promise<{ default: Value }> => ({ default: value }),
})

const files = { name: '__...path', controller: lazy('routes/files/__...path.ts', Files) }
const routes = {
  root: { name: '', children: [{ name: 'files', children: [files] }] },
  groups: declaredRoutes({
    root: { name: '', groups: [lazy('routes/web.routes.ts', group)] },
    controllers: {},
    modules: {},
    names: {},
  }),
}
const apps = {
  forwarded: createApp({ routes, clientIp: forwarded }),
  usual: createApp({ routes, clientIp: forwardedFor }),
}

/** A request as plain data, so that making it is no part of what is timed. */
export interface Sent {
  path: string
  headers?: Record<string, string>
  body?: Uint8Array<ArrayBuffer>
}

/** Sends a request from a trusted proxy, reads the answer, and gives its status. */
export async function send({ path, headers, body }: Sent): Promise<number> {
  const request = new Request(`http://localhost${path}`, {
    method: body ? 'POST' : 'GET',
    headers,
    body,
  })
  const app = headers?.Forwarded ? apps.forwarded : apps.usual
  const response = await app.fetch(request, { remoteAddr: { hostname: '10.0.0.1' } })
  await response.arrayBuffer()
  return response.status
}
