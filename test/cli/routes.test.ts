import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'

const controller = (members, imports = '') => `import { HttpController } from 'dunder'
${imports}
export default class extends HttpController { ${members} }`

const never = "{ throw new Error('It ran') }"
const files = {
  'routes/index.ts': controller(`enter() ${never} get() ${never}`),
  'routes/Companies.ts': controller(`post() ${never} get() ${never}`),
  'routes/companies/__slug.ts': controller(
    `static use = [cors()]; enter() ${never}`,
    "import { cors } from 'hono/cors'",
  ),
  'routes/companies/__slug/invoices.ts': controller(`get() ${never}`),
  'routes/files/__...path.tsx': controller('put() { return <p /> }'),
}

const routes = (...args) => projectOf(files).dunder('routes', ...args)
const linesOf = ({ stdout }) => stdout.trimEnd().split('\n')

describe('dunder routes', () => {
  it('lists each URL with its methods and its file', () => {
    expect(linesOf(routes())).toEqual([
      'URL                         METHODS    FILE',
      '/                           GET        routes/index.ts',
      '/companies                  GET, POST  routes/Companies.ts',
      '/companies/__slug/invoices  GET        routes/companies/__slug/invoices.ts',
      '/files/__...path            PUT        routes/files/__...path.tsx',
    ])
  })

  it('explains a URL step by step, and runs none of the steps', () => {
    expect(linesOf(routes('get', '/companies/a%20b/invoices?page=2'))).toEqual([
      'companies is /companies',
      'a%20b is taken by /companies/__slug',
      'invoices is /companies/__slug/invoices',
      'params.slug is "a b"',
      'run routes/index.ts enter()',
      expect.stringMatching(/^run routes\/companies\/__slug\.ts middleware cors/),
      'run routes/companies/__slug.ts enter()',
      'run routes/companies/__slug/invoices.ts get()',
    ])
  })

  it('says where the search for a URL ended', () => {
    const lines = linesOf(routes('/companies/acme'))
    expect(lines).toContain('/companies/__slug has no route of its own')
    expect(lines.at(-1)).toBe('404: no route takes this path')
  })

  it.each([
    [['DELETE', '/companies'], '405: the route takes only GET, HEAD, POST'],
    [['https://example.com/COMPANIES/?a=1'], '301: the canonical URL is /companies?a=1'],
    [['POST', '//companies'], '308: the canonical URL is /companies'],
    [['/files/%ff'], '400: The path is not percent-encoded UTF-8'],
    [['OPTIONS', '/companies'], 'run the default OPTIONS'],
  ])('ends its account of %j with the outcome', (args, outcome) => {
    expect(linesOf(routes(...args)).at(-1)).toBe(outcome)
  })

  it.each([[['companies']], [['GET', '/a', '/b']]])('refuses %j', (args) => {
    const { status, stderr } = routes(...args)
    expect([status, stderr]).toEqual([2, expect.stringContaining('dunder routes GET /companies')])
  })

  it("loads routes that import a platform's own modules", () => {
    const imports = `import { DurableObject, env } from 'cloudflare:workers'
      import { Database } from 'bun:sqlite'
      export class Room extends DurableObject {}
      export const settings = [\`\${env.API.url}/v1\`, new Database(), await env.KV.get('a')]`
    const project = projectOf({ 'routes/rooms.ts': controller('get() {}', imports) })
    const result = project.dunder('routes')
    expect(result.stderr).toBe('')
    expect(linesOf(result)[1]).toBe('/rooms  GET      routes/rooms.ts')
  })

  it.each([
    ['export const a = 1', 'routes/a.ts must default-export a class'],
    ["throw new Error('no database')", 'no database'],
    ["import './missing.ts'", 'missing.ts'],
  ])('names the cause when a file cannot be loaded: %s', (source, cause) => {
    const { status, stderr } = projectOf({ 'routes/a.ts': source }).dunder('routes')
    expect([status, stderr]).toEqual([1, expect.stringContaining(cause)])
  })
})
