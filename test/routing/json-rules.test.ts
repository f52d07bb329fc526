import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv'
import { site } from 'dunder/routing'
import { describe, expect, it } from 'vitest'
import { builtApp } from '../support/built-app.ts'
import { projectOf } from '../support/project.ts'
import { repo } from '../support/server.ts'
import { typeCheck } from '../support/types.ts'

const digits = '/^\\d+$/'
const echo = 'controllers/shop/Pages@echo'
const rules = [
  { path: 'shop/about', controller: echo, method: 'get' },
  { path: ['shop', 'basket'], controller: echo, method: ['get', 'POST'] },
  { path: 'shelf/:row/:slot', controller: echo, name: 'shelf' },
  {
    path: ['orders/view/', { type: 'dynamic', name: 'order', regex: digits }],
    controller: echo,
    name: 'order',
  },
  { path: ['codes', { name: 'code', regex: '/^[a-f].$/i' }], controller: echo },
  { path: 'media/:path...', controller: echo },
  { path: ['docs', { type: 'wildcard', name: 'page' }], controller: echo },
  { path: ['pdf', { type: 'wildcard', name: 'file', regex: '/^.+\\.pdf$/' }], controller: echo },
  { path: 'one', controller: echo, domain: 'a.example.com' },
  { path: 'two', controller: echo, domain: ['a.example.com', 'example.com'] },
  { path: 'any', controller: echo, domain: '/^([a-z0-9\\-]+)\\.example\\.com$/' },
  { path: 'secure', controller: echo, scheme: 'https' },
  {
    path: 'guarded',
    controller: 'controllers/shop/Pages@shown',
    middleware: ['middlewares/Access@first', 'packages/keys/middlewares/Keys@second'],
  },
  {
    path: 'feed',
    controller: echo,
    absolute: true,
    name: 'feed',
    permissions: { api: true, ajax: false },
  },
  { path: 'checked', controller: echo, permissions: { api: 'middlewares/Access@hasToken' } },
  { path: 'me', controller: 'controllers/shop/Pages@shown', guards: 'access@signedIn' },
  {
    path: 'card',
    controller: 'controllers/shop/Pages@shown',
    guards: ['access@signedIn'],
    returns: 'access@Card',
  },
  { path: 'open', controller: echo, public: true },
  { path: 'links', controller: 'controllers/shop/Pages@links' },
  { path: 'account/:thrown', controller: 'controllers/shop/Pages@fail' },
  {
    paths: ['account/', '/orders'],
    exceptions: ['/packages/base/NotFound', '/packages/base/NoViewException', 'errors/SoldOut'],
    handler: 'controllers/shop/pages@notfound',
  },
]

const app = {
  'app/controllers/shop/Pages.ts': `import type { HttpError, Input } from 'dunder'
    import { links } from 'dunder/routing'
    import SoldOut from '../../errors/SoldOut.ts'
    export default class Pages {
      echo({ params }: Input) { return params }
      shown({ context }: Input) { return context }
      fail({ params }: Input) { throw params.thrown === 'sold-out' ? new SoldOut() : new Error() }
      notFound(error: HttpError) { return 'handled ' + error.status }
      links(input: Input) {
        const { named } = links(input)
        return [named('shelf', { row: 'a b', slot: 2 }), named('order', { order: 7 }), named('feed')]
      }
    }`,
  'app/access.ts': `import { guard, UnauthorizedError } from 'dunder'
    import { z } from 'zod'
    export const Card = z.object({ user: z.string() })
    export const signedIn = guard({ name: 'signed-in', check({ request }) {
      if (!request.query('key')) throw new UnauthorizedError()
      return { user: 'ada', hash: 'x' }
    } })`,
  'app/errors/SoldOut.ts': 'export default class SoldOut extends Error {}',
  'app/middlewares/Access.ts': `import type { Input } from 'dunder'
    export default class {
      first() { return { order: 'first' } }
      async hasToken({ request }: Input) { return request.query('token') === 'yes' }
    }`,
  'app/modules/keys/middlewares/Keys.ts': `export default class {
    second({ context }: { context: { order: string } }) { return { order: context.order + ' second' } }
  }`,
}

const withRules = (content) => ({ ...app, 'routes/web.routes.json': content })

describe('JSON rules', () => {
  it('route by every property', async () => {
    const { ask } = await builtApp(withRules(JSON.stringify(rules)), { log: () => {} })
    const cases = {
      '/shop/about': '200 {}',
      '/shop/basket': '200 {}',
      '/shelf/80/11': '200 {"row":"80","slot":"11"}',
      '/orders/view/12': '200 {"order":"12"}',
      '/orders/view/x': '404 handled 404',
      '/codes/F1': '200 {"code":"F1"}',
      '/codes/a/': '301 /codes/a',
      '/media/a/b/5': '200 {"path":"a/b/5"}',
      '/docs/a/b': '200 {"page":"a/b"}',
      '/pdf/a/b.pdf': '200 {"file":"a/b.pdf"}',
      '/pdf/a/b.doc': '404 not_found',
      'http://a.example.com/one': '200 {}',
      'http://example.com/one': '404 not_found',
      'http://example.com/two': '200 {}',
      'http://shop-1.example.com/any': '200 {}',
      'http://a.b.example.com/any': '404 not_found',
      'https://example.com/secure': '200 {}',
      '/secure': '404 not_found',
      '/guarded': '200 {"order":"first second"}',
      '/feed?api=1': '200 {}',
      '/feed?ajax=1': '403 mode_forbidden',
      '/checked': '200 {}',
      '/checked?api=1': '403 mode_forbidden',
      '/checked?api=1&token=yes': '200 {}',
      '/account/sold-out': '500 handled 500',
      '/account/other': '500 internal_server_error',
      '/links': '200 ["/shelf/a%20b/2","/orders/view/7","/feed"]',
    }
    const answers = {}
    for (const url in cases) answers[url] = await ask(url)
    expect(answers).toEqual(cases)
    expect(await ask('/shop/about', { method: 'POST' })).toBe('405 method_not_allowed')
  })

  it('take guards, public and returns', async () => {
    const options = { requireGuards: true, log: () => {} }
    const { ask } = await builtApp(withRules(JSON.stringify(rules)), options)
    expect(await ask('/me')).toBe('401 unauthorized')
    expect(await ask('/me?key=1')).toBe('200 {"user":"ada","hash":"x"}')
    expect(await ask('/card?key=1')).toBe('200 {"user":"ada"}')
    expect(await ask('/open')).toBe('200 {}')
    expect(await ask('/guarded')).toBe('500 internal_server_error')
  })

  it('read a static part as the name itself', async () => {
    const names = ['v1.0+beta', 'v1.*', ':id', 'c++', '(a|b)', '{x}', '[y]', 'a?', '$1^']
    const parts = names.map((name) => ({
      path: ['get', { type: 'static', name }],
      controller: echo,
    }))
    const { app, ask } = await builtApp(withRules(JSON.stringify(parts)))
    for (const name of names) {
      const first = await app.request(`/get/${encodeURIComponent(name)}`)
      const path = first.headers.get('Location') ?? `/get/${encodeURIComponent(name)}`
      expect([name, await ask(path)]).toEqual([name, '200 {}'])
    }
    expect(await ask('/get/v1.0+beta')).toBe('200 {}')
    for (const other of ['v1.000beta', 'v1zzz/y', '7', 'cc', 'a', 'y'])
      expect([other, await ask(`/get/${other}`)]).toEqual([other, '404 not_found'])
  })

  it('have a language in their URL unless they are absolute', async () => {
    const { ask } = await builtApp(withRules(JSON.stringify(rules)), {
      site: site({ languages: ['en', 'fa'] }),
    })
    expect(await ask('/shop/about')).toBe('301 /en/shop/about')
    expect(await ask('/feed')).toBe('200 {}')
    expect(await ask('/fa/feed')).toBe('301 /feed')
    expect(await ask('/fa/links')).toBe('200 ["/fa/shelf/a%20b/2","/fa/orders/view/7","/feed"]')
  })

  it('give a manifest that type-checks', () => {
    const { root, dunder } = projectOf(withRules(JSON.stringify(rules)))
    dunder('build')
    expect(typeCheck(`${root}/**/*`)).toBe('')
  })

  const text = JSON.stringify(
    { $schema: 'x', rules: [{ path: 'café', controller: echo }] },
    null,
    2,
  )
  it.each([
    ['with a BOM and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['as UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['as UTF-16BE without a mark', Buffer.from(text, 'utf16le').swap16()],
  ])('can be saved %s', async (_, bytes) => {
    expect(await (await builtApp(withRules(bytes))).ask('/café')).toBe('200 {}')
  })

  const mistakes = [
    [{ path: 'a', controler: echo }, 'A route has no property "controler"'],
    [{ controller: echo }, 'It needs "path"'],
    [{ path: 'a' }, '"controller" is like "controllers/News@view", not undefined'],
    [{ path: 'a', controller: echo, method: 'fetch' }, '"method" is one of GET,'],
    [{ path: 'a', controller: echo, method: [] }, '"method" is an empty list'],
    [{ path: 'a', controller: echo, scheme: 'ftp' }, '"scheme" is one of http, https'],
    [{ path: 'a', controller: echo, absolute: 'true' }, '"absolute" is one of true, false'],
    [{ path: 'a', controller: echo, permissions: { rpc: true } }, 'has no property "rpc"'],
    [
      { path: [{ name: 'a', regex: '\\d+' }], controller: echo },
      '"regex" is an expression between slashes',
    ],
    [{ path: [{ regex: digits }], controller: echo }, '"name" takes text'],
    [{ paths: ['a'], handler: echo }, 'It needs "exceptions"'],
    [{ path: 'a', controller: echo, guard: 'access@signedIn' }, 'has no property "guard"'],
    [{ path: 'a', controller: echo, guards: [] }, '"guards" is an empty list'],
    [{ path: 'a', controller: echo, guards: 'signedIn' }, '"guards" is like "guards@signedIn"'],
    [{ path: 'a', controller: echo, public: 'yes' }, '"public" is one of true, false'],
    [{ path: 'a', controller: echo, returns: {} }, '"returns" is like "schemas@User"'],
    [7, 'A route must be an object'],
  ]
  const beyondTheSchema = [
    [
      { path: 'a', controller: 'controllers/Nope@view' },
      'names app/controllers/Nope.ts, which does not exist',
    ],
    [
      { path: 'a', controller: 'controllers/shop/Pages@nope' },
      'app/controllers/shop/Pages.ts has no method nope',
    ],
    [
      { path: 'a', controller: echo, guards: 'access@admin' },
      'app/access.ts does not export admin',
    ],
    [{ path: 'a', controller: echo, domain: 'example.com/a' }, 'can never match'],
    [
      { path: [{ type: 'static', name: 'a', regex: digits }], controller: echo },
      'A static part cannot have "regex"',
    ],
    [{ path: 'a/:id/:id', controller: echo }, 'it has two parameters named id'],
    [{ path: [{ name: 'a', regex: '/(/' }], controller: echo }, 'Invalid regular expression'],
    [{ exceptions: ['Teapot'], handler: echo }, 'The exception "Teapot" is not'],
  ]

  it('fail the build with the file, the rule and the cause of each mistake', () => {
    const all = [...mistakes, ...beyondTheSchema]
    const { status, stderr } = projectOf(
      withRules(JSON.stringify(all.map(([rule]) => rule))),
    ).dunder('build')
    expect(status).toBe(1)
    const messages = stderr.split('\n\n')
    for (const [index, [, cause]] of all.entries()) {
      expect(messages[index]).toContain(`routes/web.routes.json, rule ${index + 1}`)
      expect(messages[index]).toContain(cause)
    }
  })

  it.each([
    ['[{"path": }]', 'routes/web.routes.json is not valid JSON'],
    [
      '[{"middleware":"a@b","path":"a",\n"m\\u0069ddleware":"a@c"}]',
      'line 2: "middleware" is twice in one object',
    ],
    ['{"rules":[],"guards":"access@signedIn"}', '"guards" stands beside "rules"'],
    ['{}', 'routes/web.routes.json must hold a list of rules'],
    [Buffer.from('["caf\xe9"]', 'latin1'), 'routes/web.routes.json is neither UTF-8 nor UTF-16'],
    [JSON.stringify([rules[2], rules[2]]), 'is named "shelf" already'],
  ])('refuse the file %s', (content, message) => {
    expect(projectOf(withRules(content)).dunder('build').stderr).toContain(message)
  })

  it('have a schema that agrees with the build', () => {
    const schema = JSON.parse(readFileSync(join(repo, 'schemas/routes.schema.json'), 'utf8'))
    const isValid = new Ajv({ allowUnionTypes: true }).compile(schema)
    expect([isValid(rules), isValid(JSON.parse(text))]).toEqual([true, true])
    expect(mistakes.filter(([rule]) => isValid([rule]))).toEqual([])
  })
})
