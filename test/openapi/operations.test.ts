import { Ajv2020 } from 'ajv/dist/2020.js'
import { openApiDocument, serveOpenApi } from 'dunder/openapi'
import { validator } from 'dunder/validation'
import { Hono } from 'hono'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { groupApp } from '../support/group-app.ts'
import { describeApp, describeRoute, describeRoutes, ok } from './describe.ts'
import { documentErrors } from './prove.ts'

const problem = { $ref: '#/components/responses/Problem' }

describe('an operation', () => {
  it('that says nothing has an id, a success of any kind and a problem', async () => {
    expect((await describeRoute({})).operation).toEqual({
      operationId: 'postA',
      responses: {
        '2XX': { description: 'Success.', content: { '*/*': { schema: {} } } },
        default: problem,
      },
    })
  })

  it('has what its route says of it', async () => {
    const said = {
      operationId: 'pay',
      summary: 'S',
      description: 'D',
      tags: ['T'],
      deprecated: true,
    }
    const { operation } = await describeRoute({ ...said, openapi: { 'x-cost': 2, summary: 'Own' } })
    expect(operation).toMatchObject({ ...said, 'x-cost': 2, summary: 'Own' })
  })

  it('takes a response as a schema, a meaning, or in full', async () => {
    const responses = {
      200: z.string(),
      201: { description: 'Made', type: 'application/pdf', headers: { Location: 'Its URL' } },
      204: 'Nothing to do',
      409: 'Paid already',
    }
    expect((await describeRoute({ responses })).operation.responses).toEqual({
      200: {
        description: 'Success.',
        content: { 'application/json': { schema: { type: 'string' } } },
      },
      201: {
        description: 'Made',
        headers: { Location: { description: 'Its URL', schema: { type: 'string' } } },
        content: { 'application/pdf': { schema: {} } },
      },
      204: { description: 'Nothing to do' },
      409: {
        description: 'Paid already',
        content: {
          'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } },
        },
      },
      default: problem,
    })
  })

  it.each([99, 600])('refuses the status %i', async (status) => {
    await expect(describeRoute({ responses: { [status]: 'Odd' } })).rejects.toThrow(
      `POST /a (routes/web.routes.ts): responses has ${status}, which is not a status`,
    )
  })

  it('gets an id of its own, and only two handlers that ask for one id are warned of', async () => {
    const { paths, warnings } = await describeRoutes((router) => {
      router.get('/a', () => 1)
      router.capture('GET|POST', '/b/{page?}', { operationId: 'getA' }, () => 2)
      router.get('/c', { operationId: 'getA' }, () => 3)
    })
    const ids = Object.values(paths).flatMap((item) =>
      Object.values(item).map((o) => o.operationId),
    )
    expect(ids).toEqual(['getA2', 'getA', 'postB', 'getBByPage', 'postBByPage', 'getC'])
    expect(warnings).toEqual([
      'GET /c (routes/web.routes.ts) is called getC: the operationId getA belongs to GET /b/{page?} (routes/web.routes.ts).',
    ])
  })
})

describe('the problems', () => {
  const body = validator({ name: 'required' })

  it.each([
    ['/a', { query: body }, '400 422 2XX default'],
    ['/a', { body }, '400 413 415 422 2XX default'],
    ['/{id}', {}, '400 404 2XX default'],
    ['/a', { security: ['bearer'] }, '401 2XX default'],
    ['/a', { security: [{ bearer: ['write'] }] }, '401 403 2XX default'],
  ])('of %s follow from its rules (%#)', async (path, rules, statuses) => {
    const { paths } = await describeRoutes((router) => router.post(path, rules, ok))
    expect(Object.keys(paths[path].post.responses).join(' ')).toBe(statuses)
  })

  it('are what the app really answers', async () => {
    const { app } = groupApp((router) => router.post('/a', { body, limits: { bodySize: 9 } }, ok))
    const { paths, components } = await describeApp(app)
    const ajv = new Ajv2020({ strict: false })
    const cases = [
      [400, 'application/json', '{'],
      [413, 'application/json', '{"name":"long"}'],
      [415, 'text/csv', 'a'],
      [422, 'application/json', '{}'],
    ]
    for (const [status, type, sent] of cases) {
      const init = { method: 'POST', headers: { 'Content-Type': type }, body: sent }
      const response = await app.request('/a', init)
      const name = paths['/a'].post.responses[status].$ref.split('/').at(-1)
      const { schema } = components.responses[name].content[response.headers.get('Content-Type')]
      const conforms = ajv.compile({ ...schema, components })
      expect([response.status, conforms(await response.json()), conforms({})]).toEqual([
        status,
        true,
        false,
      ])
    }
  })
})

describe('security', () => {
  const key = { type: 'apiKey', in: 'header', name: 'X-Key' }

  it("is the document's unless the route has its own, and bearer needs no declaring", async () => {
    const define = (router) => {
      router.get('/usual', ok)
      router.get('/open', { security: [] }, ok)
      router.get('/own', { security: ['bearer', { key: [], bearer: ['read'] }] }, ok)
    }
    const options = { security: ['key'], securitySchemes: { key } }
    const { security, paths, components } = await describeRoutes(define, options)
    expect(security).toEqual([{ key: [] }])
    expect(components.securitySchemes).toEqual({ key, bearer: { type: 'http', scheme: 'bearer' } })
    expect(Object.values(paths).map(({ get }) => [get.security, 401 in get.responses])).toEqual([
      [[], false],
      [[{ bearer: [] }, { key: [], bearer: ['read'] }], true],
      [undefined, true],
    ])
  })

  it('refuses a scheme that is not there', async () => {
    await expect(describeRoute({ security: ['constructor'] })).rejects.toThrow(
      'POST /a (routes/web.routes.ts): there is no security scheme "constructor". Add it to securitySchemes.',
    )
  })
})

describe('under', () => {
  it('describes whole branches, the nearest winning, and warns of a path with no routes', async () => {
    const define = (router) => {
      router.get('/café/{id}/orders', { responses: { 200: 'Orders' } }, ok)
      router.get('/café', { tags: ['Own'] }, ok)
      router.get('/cafés', ok)
      router.get('/admin/stats', ok)
    }
    const under = {
      '/café/{any}/': { tags: ['Inner'] },
      '/café': { tags: ['Outer'], responses: { 429: 'Slow down' } },
      '/admin': { hidden: true },
      '/gone': {},
    }
    const { paths, warnings } = await describeRoutes(define, { under })
    expect(
      Object.values(paths).map(({ get }) => `${get.tags} ${Object.keys(get.responses)}`),
    ).toEqual(['Own 429,2XX,default', 'Inner 200,400,404,429,default', 'undefined 2XX,default'])
    expect(warnings).toEqual(['under has /gone, and no route is at or below it.'])
  })
})

describe('serveOpenApi', () => {
  const serving = (serve) => groupApp((router) => router.get('/openapi.json', serve))
  const read = async (app, path) => (await app.request(path)).json()

  it('names the prefix that the app is mounted under, unless given servers', async () => {
    const { app } = serving(serveOpenApi())
    const servers = [{ url: 'https://api.example/v1' }]
    const host = new Hono().route('/v1', app).route('/v2', app)
    host.route('/v3', serving(serveOpenApi({ servers })).app)
    expect((await read(host, '/v1/openapi.json')).servers).toEqual([{ url: '/v1' }])
    expect((await read(host, '/v2/openapi.json')).servers).toEqual([{ url: '/v2' }])
    expect((await read(host, '/v3/openapi.json')).servers).toEqual(servers)
    expect(await read(app, '/openapi.json')).not.toHaveProperty('servers')
  })

  it("makes each app's document once, with its warnings in that app's log", async () => {
    const serve = serveOpenApi({ under: { '/gone': {} } })
    const [first, second] = [serving(serve), serving(serve)]
    for (const { app } of [first, first, second]) await read(app, '/openapi.json')
    const logged = ['OpenAPI: under has /gone, and no route is at or below it.: undefined']
    expect([first.logged, second.logged]).toEqual([logged, logged])
  })
})

it('refuses what is not an app', async () => {
  await expect(openApiDocument(new Hono())).rejects.toThrow(
    'Expected the app that createApp() returned',
  )
})

it.each([
  ['a missing member', (document) => delete document.info],
  ['a dangling reference', (document) => delete document.components.responses],
  ['a wrong schema', (document) => Object.assign(document.components.schemas.Problem, { type: 1 })],
  ['an undeclared parameter', (document) => delete document.paths['/{id}'].get.parameters],
])('is proved by a check that finds %s', async (_, spoil) => {
  const document = await openApiDocument(groupApp((router) => router.get('/{id}', ok)).app)
  spoil(document)
  expect(await documentErrors(document)).not.toEqual([])
})
