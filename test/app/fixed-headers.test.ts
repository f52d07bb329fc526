import { ForbiddenError, HttpController, json, redirect } from 'dunder'
import * as fixed from 'dunder/headers'
import fc from 'fast-check'
import { Hono } from 'hono'
import { cors } from 'hono/cors'
import { NONCE, secureHeaders } from 'hono/secure-headers'
import { describe, expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

const some = (...values) => fc.constantFrom(...values)
const partial = (model) => fc.record(model, { requiredKeys: [] })
const shop = 'https://shop.example'

const corsOptions = partial({
  origin: some(
    '*',
    shop,
    [shop, 'https://blog.example'],
    [],
    (sent) => sent,
    async () => null,
  ),
  allowMethods: some([], ['GET', 'POST'], (sent) => (sent ? ['PUT'] : [])),
  allowHeaders: some([], ['X-Key', 'Content-Type']),
  exposeHeaders: some([], ['ETag', 'X-Total']),
  maxAge: some(0, 600),
  credentials: fc.boolean(),
})
const policy = some(
  { defaultSrc: ["'self'"], upgradeInsecureRequests: [] },
  { scriptSrc: ["'self'", (c, name) => `${name}${c.req.path}`], reportTo: 'csp' },
)
const secureOptions = partial({
  xFrameOptions: some(true, false, 'DENY', undefined),
  crossOriginEmbedderPolicy: some(true, 'credentialless'),
  strictTransportSecurity: some(false, 'max-age=1'),
  removePoweredBy: fc.boolean(),
  contentSecurityPolicy: policy,
  contentSecurityPolicyReportOnly: policy,
  permissionsPolicy: some(
    {},
    { camera: false, fullscreen: true, usb: ['none'], midi: ['*'], payment: [] },
    { syncXhr: ['self', shop], chUaWow64: ['src'] },
  ),
  reportingEndpoints: some([{ name: 'csp', url: `${shop}/csp` }]),
  reportTo: some([{ group: 'csp', max_age: 1, endpoints: [{ url: shop }] }]),
})
const stack = fc.array(
  fc.oneof(
    fc.tuple(some('cors'), corsOptions),
    fc.tuple(some('secureHeaders'), secureOptions),
    fc.tuple(some('other'), some('before', 'after')),
  ),
  { minLength: 1, maxLength: 3 },
)
const request = fc.record({
  method: some('GET', 'GET', 'HEAD', 'OPTIONS'),
  kind: some('data', 'text', 'own', 'immutable', 'moved', 'refused'),
  headers: partial({
    Origin: some(shop, 'https://evil.example'),
    'Access-Control-Request-Headers': some('a , b'),
  }),
})

const own = { Vary: 'Accept', 'X-Frame-Options': 'own', 'X-Powered-By': 'own' }
const answers = {
  data: () => ({ a: 1 }),
  text: () => 'text',
  own: () => json({}, { headers: own }),
  immutable: () => fetch('data:,fetched'),
  moved: () => redirect('/away'),
  refused: () => Promise.reject(new ForbiddenError()),
}

class Answers extends HttpController {
  get() {
    return answers[this.segment]()
  }
}

const other = (when) => async (c, next) => {
  if (when === 'before') c.header('X-Frame-Options', 'before')
  await next()
  if (when === 'after') c.header('X-Saw', `${c.res.headers.get('Referrer-Policy')}`)
}

const middlewareOf = (makers, stack) =>
  stack.map(([name, options]) => ({ ...makers, other })[name](options))

/** In `static use` they run ahead of the other middleware, so that they cover its answers too. */
function inRunningOrder(place, stack) {
  const isOther = ([name]) => name === 'other'
  return place === 'static use' ? stack.toSorted((a, b) => isOther(a) - isOther(b)) : stack
}

const places = {
  'app.use': (use) => appOf({ '/__': Answers }).use(...use),
  'static use': (use) => appOf({ '/__': Object.assign(class extends Answers {}, { use }) }),
  'a plain Hono app': (use) =>
    new Hono()
      .use(...use)
      .get('/:kind', (c) => (c.req.param('kind') === 'own' ? answers.own() : c.text('text'))),
}

describe('cors() and secureHeaders()', () => {
  it.each(Object.keys(places))("answer as Hono's do, in %s", async (place) => {
    const requests = fc.array(request, { minLength: 5, maxLength: 5 })
    const property = fc.asyncProperty(stack, requests, async (stack, requests) => {
      const [ours, oracle] = [fixed, { cors, secureHeaders }].map((makers) =>
        places[place](
          middlewareOf(makers, makers === fixed ? stack : inRunningOrder(place, stack)),
        ),
      )
      for (const { kind, ...init } of requests) {
        const outcome = async (app) => {
          const response = await app.request(`/${kind}`, init)
          return [response.status, Object.fromEntries(response.headers), await response.text()]
        }
        expect(await outcome(ours)).toEqual(await outcome(oracle))
      }
    })
    await fc.assert(property, { seed: 13, numRuns: 200 })
  })

  it("give each request a nonce of its own, with Hono's NONCE", async () => {
    class Page extends HttpController {
      static use = [fixed.secureHeaders({ contentSecurityPolicy: { scriptSrc: [NONCE] } })]
      get() {
        return this.hono.get('secureHeadersNonce')
      }
    }
    const app = appOf({ '/': Page })
    const nonces = []
    for (const _ of [1, 2]) {
      const response = await app.request('/')
      nonces.push(await response.text())
      expect(response.headers.get('Content-Security-Policy')).toBe(
        `script-src 'nonce-${nonces.at(-1)}'`,
      )
    }
    expect(nonces[0]).not.toBe(nonces[1])
  })

  it("leave a response's own header with overwrite: false", async () => {
    const app = appOf({ '/__': Answers }).use(fixed.secureHeaders({ overwrite: false }))
    const frameOptions = async (path) => (await app.request(path)).headers.get('X-Frame-Options')
    expect([await frameOptions('/own'), await frameOptions('/data')]).toEqual(['own', 'SAMEORIGIN'])
  })

  it('cover the refusal of a guard above their folder', async () => {
    class Closed extends HttpController {
      enter() {
        throw new ForbiddenError()
      }
    }
    const Open = Object.assign(class extends Answers {}, { use: [fixed.cors()] })
    const { status, headers } = await appOf({ '/': Closed, '/data': Open }).request('/data')
    expect([status, headers.get('Access-Control-Allow-Origin')]).toEqual([403, '*'])
  })

  it("do not carry a hook's change over to the next request", async () => {
    class Hooked extends HttpController {
      get() {
        if (this.request.query('edit'))
          this.beforeResponse('edit', ({ headers }) => headers.set('X-Own', '1'))
        return {}
      }
    }
    const app = appOf({ '/': Hooked }).use(fixed.secureHeaders())
    expect((await app.request('/?edit=1')).headers.get('X-Own')).toBe('1')
    expect((await app.request('/')).headers.get('X-Own')).toBe(null)
  })

  it('refuse an origin that is undefined, as a missing setting makes it', () => {
    expect(() => fixed.cors({ origin: undefined })).toThrow('origin is undefined')
  })
})
