// The everyday app in each framework, written as its own manual would.
import type { Contender, Files } from '../routing/contenders.ts'
import { resources, sharedSource } from './workloads.ts'

const shared = { 'shared.ts': sharedSource }
const importShared = (from = '.'): string =>
  `import { findOrg, findUser, newRow } from '${from}/shared.ts'`
const forEach = (write: (name: string) => string): string => resources.map(write).join('\n')

const headerImports = {
  hono: `import { cors } from 'hono/cors'\nimport { secureHeaders } from 'hono/secure-headers'`,
  fixed: `import { cors, secureHeaders } from 'dunder/headers'`,
}

function controller(path: string, members: string, before = ''): Files {
  const up = '../'.repeat(path.split('/').length - 1).slice(0, -1)
  return {
    [`routes${path}.ts`]: `import { guard, HttpController, json, NotFoundError, UnauthorizedError } from 'dunder'
${importShared(up)}
${before}
export default class extends HttpController {\n${members}\n}`,
  }
}

const signIn = `({ request }) {
  const user = await findUser(request.header('Authorization'))
  if (!user) throw new UnauthorizedError()
  return { user }
}`

function dunder(headers?: keyof typeof headerImports, signsInWith = 'enter'): Contender {
  const api =
    signsInWith === 'enter'
      ? controller('/api', `async enter${signIn}`)
      : controller(
          '/api',
          'static guards = [signedIn]',
          `const signedIn = guard({ name: 'signed-in', async check${signIn} })`,
        )
  const org = `async enter() {
  const org = await findOrg(this.segment)
  if (!org) throw new NotFoundError()
  return { org }
}`
  const list = `static input = { post: { body: newRow() } }
pageSize = 10
get() { return this.page() }
post({ body }) { return json({ by: this.context.user.name, ...body }, { status: 201 }) }
page() { return this.context.org.rows.slice(0, this.pageSize) }`
  const one = `kind = 'row'
get() { return this.find() }
delete() {}
find() { return { kind: this.kind, ...this.context.org.rows[this.segment] } }`

  return () =>
    Object.assign(
      {
        ...shared,
        'main.ts': `import { createApp } from 'dunder'
${headers ? headerImports[headers] : ''}
import routes from './routes.gen.ts'
const app = createApp({ routes })
${headers ? 'app.use(cors(), secureHeaders())' : ''}
export default app`,
      },
      controller('/health', "get() { return 'ok' }"),
      api,
      controller('/api/orgs/__org', org),
      ...resources.map((name) => controller(`/api/orgs/__org/${name}`, list)),
      ...resources.map((name) => controller(`/api/orgs/__org/${name}/__id`, one)),
    )
}

const hono =
  (hasHeaders: boolean): Contender =>
  () => ({
    ...shared,
    'main.ts': `import { Hono } from 'hono'
import { zValidator } from '@hono/zod-validator'
${hasHeaders ? headerImports.hono : ''}
${importShared()}
const app = new Hono()
${hasHeaders ? 'app.use(cors(), secureHeaders())' : ''}
app.get('/health', (c) => c.text('ok'))
app.use('/api/*', async (c, next) => {
  const user = await findUser(c.req.header('Authorization'))
  if (!user) return c.json({ error: 'Unauthorized' }, 401)
  c.set('user', user)
  await next()
})
app.use('/api/orgs/:org/*', async (c, next) => {
  const org = await findOrg(c.req.param('org'))
  if (!org) return c.notFound()
  c.set('org', org)
  await next()
})
${forEach(
  (name) => `app.route('/api/orgs/:org/${name}', new Hono()
  .get('/', (c) => c.json(c.get('org').rows.slice(0, 10)))
  .post('/', zValidator('json', newRow()), (c) => c.json({ by: c.get('user').name, ...c.req.valid('json') }, 201))
  .get('/:id', (c) => c.json({ kind: 'row', ...c.get('org').rows[c.req.param('id')] }))
  .delete('/:id', (c) => c.body(null, 204)))`,
)}
export default app`,
  })

// H3 has no middleware for security headers, so it sets the eleven that Hono's sets.
const h3Headers = `const secure = Object.entries({
  'cross-origin-opener-policy': 'same-origin', 'cross-origin-resource-policy': 'same-origin',
  'origin-agent-cluster': '?1', 'referrer-policy': 'no-referrer',
  'strict-transport-security': 'max-age=15552000; includeSubDomains', 'x-content-type-options': 'nosniff',
  'x-dns-prefetch-control': 'off', 'x-download-options': 'noopen', 'x-frame-options': 'SAMEORIGIN',
  'x-permitted-cross-domain-policies': 'none', 'x-xss-protection': '0',
})
app.use((event) => {
  const preflight = handleCors(event, { origin: '*' })
  if (preflight !== false) return preflight
  for (const [name, value] of secure) event.res.headers.set(name, value)
})`

const h3 =
  (hasHeaders: boolean): Contender =>
  () => ({
    ...shared,
    'main.ts': `import { H3, HTTPError, handleCors, readValidatedBody } from 'h3'
${importShared()}
const app = new H3()
${hasHeaders ? h3Headers : ''}
app.get('/health', () => 'ok')
const middleware = [
  async (event) => {
    event.context.user = await findUser(event.req.headers.get('Authorization'))
    if (!event.context.user) throw new HTTPError({ status: 401 })
  },
  async (event) => {
    event.context.org = await findOrg(event.context.params.org)
    if (!event.context.org) throw new HTTPError({ status: 404 })
  },
]
${forEach(
  (name) => `const ${name} = newRow()
app.get('/api/orgs/:org/${name}', (event) => event.context.org.rows.slice(0, 10), { middleware })
app.post('/api/orgs/:org/${name}', async (event) => {
  const body = await readValidatedBody(event, ${name})
  event.res.status = 201
  return { by: event.context.user.name, ...body }
}, { middleware })
app.get('/api/orgs/:org/${name}/:id', ({ context }) => ({ kind: 'row', ...context.org.rows[context.params.id] }), { middleware })
app.delete('/api/orgs/:org/${name}/:id', () => null, { middleware })`,
)}
export default app`,
  })

const elysia =
  (hasHeaders: boolean): Contender =>
  () => ({
    ...shared,
    // derive() applies to the routes that are declared after it.
    'main.ts': `import { Elysia } from 'elysia'
${hasHeaders ? "import { cors } from '@elysiajs/cors'\nimport { helmet } from 'elysia-helmet'" : ''}
${importShared()}
const app = new Elysia()
${hasHeaders ? 'app.use(cors()).use(helmet({ contentSecurityPolicy: false }))' : ''}
app.get('/health', () => 'ok')
app.derive(async ({ headers, status }) => {
  const user = await findUser(headers.authorization)
  return user ? { user } : status(401)
})
app.derive(async ({ params, status }) => {
  const org = await findOrg(params.org)
  return org ? { org } : status(404)
})
${forEach(
  (name) => `app.group('/api/orgs/:org/${name}', (app) => app
  .get('', ({ org }) => org.rows.slice(0, 10))
  .post('', ({ user, body, status }) => status(201, { by: user.name, ...body }), { body: newRow() })
  .get('/:id', ({ org, params }) => ({ kind: 'row', ...org.rows[params.id] }))
  .delete('/:id', ({ status }) => status(204)))`,
)}
export default app.compile()`,
  })

/** By the middleware that the app has. Each whose name starts with "Dunder" is reported against the peers. */
export const contenders: Record<'none' | 'headers', Record<string, Contender>> = {
  none: {
    Dunder: dunder(),
    'Dunder (guard)': dunder(undefined, 'guard'),
    Hono: hono(false),
    H3: h3(false),
    Elysia: elysia(false),
  },
  headers: {
    'Dunder (fixed)': dunder('fixed'),
    "Dunder (Hono's)": dunder('hono'),
    Hono: hono(true),
    H3: h3(true),
    Elysia: elysia(true),
  },
}
