import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { documentErrors } from '../openapi/prove.ts'
import { projectOf } from '../support/project.ts'

const routeWith = (rules) => `import { HttpController } from 'dunder'
import { z } from 'zod'
export default class extends HttpController {
  static input = { post: ${rules} }
  enter() { throw new Error('It ran') }
  post() { throw new Error('It ran') }
}`

const files = {
  'package.json': JSON.stringify({ name: 'shop', version: '1.2.3', type: 'module' }),
  'routes/orders.ts': routeWith('{ body: z.object({ sku: z.string() }) }'),
}

describe('dunder openapi', () => {
  it('prints a valid document, named after the package, and runs no handler', async () => {
    const { status, stdout, stderr } = projectOf(files).dunder('openapi')
    expect([status, stderr]).toEqual([0, ''])
    const document = JSON.parse(stdout)
    expect(await documentErrors(document)).toEqual([])
    expect(document.info).toEqual({ title: 'shop', version: '1.2.3' })
    expect(Object.keys(document.paths)).toEqual(['/orders'])
  })

  it('takes options from app/openapi.ts, the site from app/main.ts and the server from --server', () => {
    const { stdout } = projectOf({
      ...files,
      'app/openapi.ts': "export default { info: { title: 'Shop' }, servers: [{ url: '/v0' }] }",
      'app/main.ts': `import { createApp } from 'dunder'
        import { site } from 'dunder/routing'
        import routes from '../routes.gen.ts'
        export default createApp({ routes, site: site({ languages: ['en'] }) })`,
    }).dunder('openapi', '--server', 'https://shop.example/v1')
    const { info, servers, paths } = JSON.parse(stdout)
    expect([info, servers, Object.keys(paths)]).toEqual([
      { title: 'Shop', version: '1.2.3' },
      [{ url: 'https://shop.example/v1' }],
      ['/{language}/orders'],
    ])
  })

  it('writes a file, and with --check fails once the routes have changed', () => {
    const { root, write, dunder } = projectOf(files)
    expect(dunder('openapi', 'docs/api.json').stdout).toBe('docs/api.json written\n')
    const compact = JSON.stringify(JSON.parse(readFileSync(join(root, 'docs/api.json'), 'utf8')))
    write('docs/api.json', compact)
    expect(dunder('openapi', '--check', 'docs/api.json').status).toBe(0)
    write('routes/orders.ts', routeWith('{}'))
    const { status, stderr } = dunder('openapi', '--check', 'docs/api.json')
    expect([status, stderr]).toEqual([
      1,
      'docs/api.json is out of date. Run: dunder openapi docs/api.json\n',
    ])
    expect(readFileSync(join(root, 'docs/api.json'), 'utf8')).toBe(compact)
  })

  it('warns apart from the document, and with --strict fails and writes nothing', () => {
    const { root, dunder } = projectOf({ 'routes/orders.ts': routeWith('{ body: z.bigint() }') })
    const lenient = dunder('openapi')
    expect([lenient.status, JSON.parse(lenient.stdout).openapi]).toEqual([0, '3.1.0'])
    expect(lenient.stderr).toContain(
      'Warning: POST /orders (routes/orders.ts): body is not described',
    )
    expect(dunder('openapi', '--strict', 'api.json').status).toBe(1)
    expect(existsSync(join(root, 'api.json'))).toBe(false)
  })

  it.each([
    [['package.json'], {}, 1, 'package.json is not an OpenAPI document'],
    [['api.yaml'], {}, 2, 'The document is JSON. Name a .json file.'],
    [['a.json', 'b.json'], {}, 2, 'Name one file'],
    [['--check'], {}, 2, '--check needs the file'],
    [
      [],
      { 'app/openapi.ts': 'export default 1' },
      1,
      'app/openapi.ts must default-export an object',
    ],
    [[], { 'routes/a.ts': routeWith("{ security: ['key'] }") }, 1, 'no security scheme "key"'],
  ])('explains a mistake in %j (%#)', (args, more, code, message) => {
    const { status, stdout, stderr } = projectOf({ ...files, ...more }).dunder('openapi', ...args)
    expect([status, stdout]).toEqual([code, ''])
    expect(stderr).toContain(message)
    expect(stderr).not.toContain('    at ')
  })
})
