import { guard, UnauthorizedError } from 'dunder'
import { createJwt } from 'dunder/auth'
import { rateLimit } from 'dunder/rate-limit'
import { github, webhook } from 'dunder/webhook'
import { describe, expect, it } from 'vitest'
import { builtApp } from '../support/built-app.ts'
import { groupApp } from '../support/group-app.ts'
import { describeApp, describeRoute, describeRoutes, ok } from './describe.ts'

const check = () => {
  throw new UnauthorizedError()
}
const signedIn = guard({ name: 'signed-in', security: ['bearer'], check })
const admin = guard({ name: 'admin', needs: [signedIn], check })
const office = guard({ name: 'office', check })
const asking = (...security) => guard({ name: 'asking', security, check })

const secret = 'a secret of at least thirty-two bytes'
const jwt = createJwt({ secret })
const limited = () => rateLimit({ limit: 1, key: () => 'everyone' })
const securitySchemes = { key: { type: 'apiKey', in: 'header', name: 'X-Key' } }
const bearer = [{ bearer: [] }]

/** An operation's `security`, and its statuses from 400 on. */
const accessOf = ({ security, responses }) => [
  security,
  Object.keys(responses)
    .map(Number)
    .filter((status) => status >= 400),
]

const tableOf = ({ paths }) =>
  Object.fromEntries(
    Object.entries(paths).flatMap(([path, operations]) =>
      Object.entries(operations).map(([verb, each]) => [`${verb} ${path}`, accessOf(each)]),
    ),
  )

describe('security and refusals', () => {
  it.each([
    ['a guard with security', { guards: [signedIn] }, bearer, [401]],
    ['a guard that needs it', { guards: [admin] }, bearer, [401, 403]],
    ['a guard without', { guards: [office] }, undefined, [403]],
    ['scopes', { guards: [asking({ bearer: ['pay'] })] }, [{ bearer: ['pay'] }], [401, 403]],
    ['alternatives', { guards: [asking('bearer', 'key')] }, [{ bearer: [] }, { key: [] }], [401]],
    ['two guards', { guards: [signedIn, asking('key')] }, [{ bearer: [], key: [] }], [401]],
    ['two that overlap', { guards: [signedIn, asking('bearer', 'key')] }, bearer, [401]],
    ['the route, over its guards', { guards: [signedIn], security: ['key'] }, [{ key: [] }], [401]],
    ['jwt.middleware()', { use: [jwt.middleware()] }, bearer, [401]],
    ['its scopes', { use: [jwt.middleware({ scopes: ['a'] })] }, [{ bearer: ['a'] }], [401, 403]],
    ['a cookie', { use: [createJwt({ secret, cookie: 's' }).middleware()] }, undefined, [401]],
    ['webhook()', { use: [webhook({ scheme: github, secret })] }, undefined, [401]],
    ['rateLimit()', { use: [limited()] }, undefined, [429]],
    ['nothing', { public: true }, undefined, []],
  ])('come from %s', async (_, rules, security, statuses) => {
    const { operation } = await describeRoute(rules, { securitySchemes })
    expect(accessOf(operation)).toEqual([security, statuses])
  })

  it('come from the route files above, and from the guards of one method', async () => {
    const file = (members) => `import { guard, HttpController } from 'dunder'
      const named = (name, security) => guard({ name, security, check() {} })
      export default class extends HttpController { ${members} }`
    const { app } = await builtApp({
      'routes/open.ts': file('get() {}'),
      'routes/shop.ts': file("static guards = [named('signed-in', ['bearer'])]"),
      'routes/shop/orders.ts': file(
        "static input = { post: { guards: [named('staff', [])] } }; get() {} post() {}",
      ),
      'routes/shop/more.routes.ts': `import { defineRoutes } from 'dunder/routing'
        export default defineRoutes((router) => router.get('/', () => 1))`,
    })
    expect(tableOf(await describeApp(app))).toEqual({
      'get /open': [undefined, []],
      'get /shop/more': [bearer, [401]],
      'get /shop/orders': [bearer, [401]],
      'post /shop/orders': [bearer, [401, 403]],
    })
  })

  it("come from the app's and a router's middleware, where it covers the whole route", async () => {
    const { app } = groupApp((router) => {
      for (const path of ['/api/a', '/open', '/pages/{name}']) router.get(path, ok)
      router.bind('/inner', (inner) => {
        inner.use(limited())
        inner.get('/a', ok)
      })
    })
    app.use('/api/*', jwt.middleware(), limited())
    app.use('/pages/secret', jwt.middleware())
    expect(tableOf(await describeApp(app))).toEqual({
      'get /api/a': [bearer, [401, 429]],
      'get /inner/a': [undefined, [429]],
      'get /open': [undefined, []],
      'get /pages/{name}': [undefined, [400, 404]],
    })
  })

  it("leave the document's security to routes that have no other and are not public", async () => {
    const define = (router) => {
      router.get('/guarded', { guards: [signedIn], public: true }, ok)
      router.get('/jwt', { use: [jwt.middleware()] }, ok)
      router.get('/public', { public: true }, ok)
      router.get('/usual', ok)
    }
    expect(tableOf(await describeRoutes(define, { securitySchemes, security: ['key'] }))).toEqual({
      'get /guarded': [bearer, [401]],
      'get /jwt': [undefined, [401]],
      'get /public': [[], []],
      'get /usual': [undefined, [401]],
    })
  })

  it("keep a route's own words for a status", async () => {
    const { operation } = await describeRoute({
      guards: [admin],
      responses: { 403: 'Admins only' },
    })
    expect(operation.responses[403].description).toBe('Admins only')
  })

  it('name the route and the guard of a scheme that is not declared', async () => {
    await expect(describeRoute({ guards: [asking('key')] })).rejects.toThrow(
      /^POST \/a .*guard asking: there is no security scheme "key"/,
    )
  })

  it('list the Retry-After that a 429 really has', async () => {
    const { app } = groupApp((router) => router.get('/a', { use: [limited()] }, ok))
    const { components } = await describeApp(app)
    expect(Object.keys(components.responses.TooManyRequests.headers)).toEqual(['Retry-After'])
    await app.request('/a')
    const { status, headers } = await app.request('/a')
    expect([status, headers.get('Retry-After')]).toEqual([429, expect.stringMatching(/^\d+$/)])
  })
})
