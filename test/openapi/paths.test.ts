import { HttpController } from 'dunder'
import { site } from 'dunder/routing'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { appOf } from '../support/app.ts'
import { builtApp } from '../support/built-app.ts'
import { describeApp, describeRoutes, ok } from './describe.ts'

const methodsByPath = ({ paths }) =>
  Object.fromEntries(Object.entries(paths).map(([path, item]) => [path, Object.keys(item).join()]))

class Page extends HttpController {
  get() {}
}

describe('a path', () => {
  it("is made from a route file's place, with unnamed wildcards numbered", async () => {
    const app = appOf({
      '/': Page,
      '/a/__/b/__slug/__': Page,
      '/café': Page,
      '/files/__...path': Page,
      '/guard': class extends HttpController {},
    })
    const { paths } = await describeApp(app)
    expect(Object.entries(paths).map(([path, { get }]) => [path, get.operationId])).toEqual([
      ['/', 'getRoot'],
      ['/a/{param1}/b/{slug}/{param2}', 'getAByParam1BBySlugByParam2'],
      ['/caf%C3%A9', 'getCafe'],
      ['/files/{path}', 'getFilesByPath'],
    ])
    expect(paths['/files/{path}'].get.parameters).toEqual([
      {
        name: 'path',
        in: 'path',
        required: true,
        description: 'The rest of the path. Its slashes are sent unescaped.',
        schema: { type: 'string' },
      },
    ])
  })

  it.each([
    ['/a/:id', ['/a/{id}']],
    ['/a/{name}.{type}', ['/a/{name}.{type}']],
    ['/a/(:int)/{param1}', ['/a/{param12}/{param1}']],
    ['/a/{year?}/(:?int)', ['/a', '/a/{year}', '/a/{year}/{param1}']],
    ['/a/(:root)', ['/a', '/a/{param1}']],
    ['/a/{file:path}/v/{id}', ['/a/{file}/v/{id}']],
    ['/a/v[0-9]+', ['/a/{param1}']],
    ['/a/\\{b\\}\\?', ['/a/%7Bb%7D%3F']],
  ])('for the pattern %s is %j', async (pattern, expected) => {
    const { paths, warnings } = await describeRoutes((router) => router.get(pattern, ok))
    expect([Object.keys(paths), warnings]).toEqual([expected, []])
  })

  it.each([
    ['{id:int}', { type: 'integer', minimum: 0, maximum: 999999999999999 }],
    ['{id:double}', { type: 'number' }],
    ['{id:uuid}', { type: 'string', format: 'uuid' }],
    ['{id:alphabet}', { type: 'string', pattern: '^(?:[a-zA-Z]+)$' }],
    ['(x|y)', { type: 'string', pattern: '^(?:(x|y))$' }],
    ['v[0-9]+', { type: 'string', pattern: '^(?:v[0-9]+)$' }],
    ['{id:anyCase}', { type: 'string' }],
  ])('gives %s the schema %j', async (segment, schema) => {
    const { paths } = await describeRoutes((router) => {
      router.placeholder('anyCase', /[a-f]+/i)
      router.get(`/${segment}`, ok)
    })
    expect(Object.values(paths)[0].get.parameters[0].schema).toEqual(schema)
  })

  it("adds what the route's params schema says", async () => {
    const params = z.object({ id: z.number().min(1), code: z.string().max(3).describe('ISO') })
    const { paths } = await describeRoutes((router) =>
      router.get('/{code:alphabet}', { params }, ok),
    )
    expect(paths['/{code}'].get.parameters).toEqual([
      {
        name: 'code',
        in: 'path',
        required: true,
        description: 'ISO',
        schema: { type: 'string', pattern: '^(?:[a-zA-Z]+)$', maxLength: 3, description: 'ISO' },
      },
    ])
  })

  it('is valid for any set of patterns', async () => {
    const piece = fc.constantFrom(
      ...['a', 'b.json', 'é', '{x}', '{y:int}', '{param1}', '{language}', '(:uuid)', '([a-z]+)'],
      ...['[ab]+', '{p}-{q}', ':rest...', '(:any)'],
    )
    const pattern = fc
      .tuple(fc.uniqueArray(piece, { maxLength: 3 }), fc.constantFrom('', '/(:root)', '/{o?}'))
      .filter(([pieces, end]) => end !== '/{o?}' || !/rest|any/.test(`${pieces}`))
      .filter(([pieces]) => !(pieces.includes(':rest...') && pieces.includes('(:any)')))
      .map(([pieces, end]) => `/${pieces.join('/')}${end}`)
    const route = fc.tuple(fc.constantFrom('GET', 'POST', 'ANY'), pattern)
    const property = fc.asyncProperty(fc.array(route, { minLength: 1 }), async (routes) => {
      const define = (router) => routes.map((each) => router.capture(...each, ok))
      const { paths } = await describeRoutes(define, {}, { site: site({ languages: ['en'] }) })
      expect(Object.keys(paths)).not.toEqual([])
    })
    await fc.assert(property, { seed: 9, numRuns: 25 })
  })
})

describe('methods', () => {
  it('are five for ANY, and HEAD and OPTIONS only where asked for', async () => {
    const document = await describeRoutes((router) => {
      router.any('/any', { body: z.object({}) }, ok)
      router.capture('GET|HEAD', '/both', ok)
      router.head('/own', ok)
      router.options('/own', ok)
    })
    expect(methodsByPath(document)).toEqual({
      '/any': 'get,post,put,patch,delete',
      '/both': 'get',
      '/own': 'head,options',
    })
    const { get, post } = document.paths['/any']
    expect(['requestBody' in get, 'requestBody' in post]).toEqual([false, true])
  })
})

describe('routes that OpenAPI sees as one path', () => {
  it("share the first one's spelling, each with its own schemas", async () => {
    const { paths, warnings } = await describeRoutes((router) => {
      router.get('/users/{id}', ok)
      router.put('/users/{name}', { params: z.object({ name: z.string().max(9) }) }, ok)
    })
    expect([Object.keys(paths), warnings]).toEqual([['/users/{id}'], []])
    expect(paths['/users/{id}'].put.parameters).toEqual([
      { name: 'id', in: 'path', required: true, schema: { type: 'string', maxLength: 9 } },
    ])
  })

  it('give a method to the first, and warn of the other unless it is hidden', async () => {
    const { paths, warnings } = await describeRoutes((router) => {
      router.get('/users/{id:int}', { summary: 'By id' }, ok)
      router.get('/users/{name}', { summary: 'By name' }, ok)
      router.get('/users/{code:uuid}', { hidden: true }, ok)
    })
    expect(paths['/users/{id}'].get.summary).toBe('By id')
    expect(warnings).toEqual([
      'GET /users/{name} (routes/web.routes.ts) is left out: to OpenAPI it is the same as GET /users/{id:int} (routes/web.routes.ts). Change its path, or mark it hidden.',
    ])
  })

  it('prefer a whole pattern to a shortened one, as the matcher does', async () => {
    const { paths, warnings } = await describeRoutes((router) => {
      router.get('/posts/{page?}', { summary: 'Paged' }, ok)
      router.get('/posts', { summary: 'Whole' }, ok)
    })
    expect([paths['/posts'].get.summary, warnings]).toEqual(['Whole', []])
  })

  it('leave out a declared route whose requests a route file takes', async () => {
    const { app, ask } = await builtApp({
      'routes/users/__id.ts': `import { HttpController } from 'dunder'
        export default class extends HttpController { get() {} }`,
      'routes/web.routes.ts': `import { defineRoutes } from 'dunder/routing'
        export default defineRoutes((router) => {
          router.post('/users/new', () => 'never')
          router.post('/users/new/draft', () => 'reached')
        })`,
    })
    const document = await describeApp(app)
    expect(await ask('/users/new', { method: 'POST' })).toBe('405 method_not_allowed')
    expect(methodsByPath(document)).toEqual({ '/users/new/draft': 'post', '/users/{id}': 'get' })
    expect(document.warnings).toEqual([
      'POST /users/new (routes/web.routes.ts) is left out: the route file of /users/__id takes its requests. Change its path, or mark it hidden.',
    ])
  })
})

describe('on a site', () => {
  const define = (router) => {
    router.get('/', ok)
    router.get('/words/{language}', ok)
    router.get('/api/{id}', ok)
    router.get('/robots.txt', { absolute: true }, ok)
  }

  it('paths start with the language, unless they are absolute', async () => {
    const languages = site({ languages: ['en', 'fa'], absolute: ['/api/(:root)'] })
    const { paths } = await describeRoutes(define, {}, { site: languages })
    expect(Object.keys(paths)).toEqual([
      '/api/{id}',
      '/robots.txt',
      '/{language2}/words/{language}',
      '/{language}',
    ])
    expect(paths['/{language}'].get.parameters).toEqual([
      {
        name: 'language',
        in: 'path',
        required: true,
        schema: { type: 'string', enum: ['en', 'fa'] },
      },
    ])
  })

  it('paths end in a slash where its URLs do', async () => {
    const { paths } = await describeRoutes(define, {}, { site: site({ trailingSlash: true }) })
    expect(Object.keys(paths)).toEqual(['/', '/api/{id}/', '/robots.txt', '/words/{language}/'])
  })
})
