// The app of the cold-start suite: each route has two Zod schemas, and its own file in both frameworks.
import type { Files } from '../routing/contenders.ts'
import type { Probe } from '../routing/workloads.ts'

const schemas = (id: number): string => `import * as z from 'zod'
const query = z.object({
  page: z.coerce.number().int().min(1).default(1),
  sort: z.enum(['name', 'date', 'rank${id}']).optional(),
  search: z.string().max(100).optional(),
})
const body = z.object({
  name: z.string().min(1).max(${id + 100}),
  email: z.email(),
  age: z.number().int().min(0).optional(),
  tags: z.array(z.string()).max(10),
  address: z.object({ street: z.string(), city: z.string() }).optional(),
})`

const range = (count: number): number[] => Array.from({ length: count }, (_, id) => id)

/** Ten routes to a folder. */
const pathOf = (id: number): string => `/area${Math.floor(id / 10)}/items${id}`

export function dunderApp(count: number): Files {
  const routes = range(count).map((id) => [
    `routes${pathOf(id)}.ts`,
    `import { HttpController } from 'dunder'
${schemas(id)}
export default class extends HttpController<'${pathOf(id)}'> {
  static input = { post: { query, body } }
  post({ query, body }) { return { id: ${id}, page: query.page, name: body.name } }
}`,
  ])
  const main = `import { createApp } from 'dunder'
import routes from '../routes.gen.ts'
export default createApp({ routes })`
  return { 'app/main.ts': main, ...Object.fromEntries(routes) }
}

/** It has an empty routes folder, so that `dunder bundle` bundles it with the same settings. */
export function honoApp(count: number): Files {
  const routes = range(count).map((id) => [
    `app/route${id}.ts`,
    `import { zValidator } from '@hono/zod-validator'
${schemas(id)}
export default (app) => app.post('${pathOf(id)}', zValidator('query', query), zValidator('json', body), (c) =>
  c.json({ id: ${id}, page: c.req.valid('query').page, name: c.req.valid('json').name }))`,
  ])
  const main = `import { Hono } from 'hono'
${range(count)
  .map((id) => `import route${id} from './route${id}.ts'`)
  .join('\n')}
const app = new Hono()
${range(count)
  .map((id) => `route${id}(app)`)
  .join('\n')}
export default app`
  return { 'app/main.ts': main, 'routes/.keep': '', ...Object.fromEntries(routes) }
}

const answer = '{"id":0,"page":2,"name":"Ada"}'

/** What a runtime costs with no framework. */
export const emptyApp: Files = {
  'app/main.ts': `export default { fetch: () => new Response('${answer}') }`,
  'routes/.keep': '',
}

export const probe: Probe = {
  method: 'POST',
  path: `${pathOf(0)}?page=2`,
  headers: { 'Content-Type': 'application/json' },
  body: JSON.stringify({ name: 'Ada', email: 'ada@example.com', tags: ['a'] }),
  status: 200,
  answer,
}
