import { type Contender, dunderMain } from '../routing/contenders.ts'
import { race } from '../routing/race.ts'
import type { Probe } from '../routing/workloads.ts'

const dunder: Contender = () => ({
  'main.ts': dunderMain,
  'invoice.ts': `import { validator } from 'dunder/validation'
export const invoice = validator({
  email: 'required|email',
  title: 'required|string|minLength:3|maxLength:80',
  amount: 'required|integer|min:1',
  currency: 'required|anyOf:EUR,USD',
  paid: 'required|boolean',
})`,
  'routes/invoices.ts': `import { HttpController } from 'dunder'
import { invoice } from '../invoice.ts'
export default class extends HttpController<'/invoices'> {
  static input = { post: { body: invoice } }
  post({ body }) { return { amount: body.amount } }
}`,
  'routes/api.ts': `import { HttpController } from 'dunder'
import { rateLimit } from 'dunder/rate-limit'
export default class extends HttpController<'/api'> {
  static use = [rateLimit({ limit: 1e9, window: 600, key: ({ request }) => request.header('x-user') })]
  enter() { return { user: this.request.header('x-user') } }
}`,
  'routes/api/orgs/__org.ts': `import { HttpController } from 'dunder'
export default class extends HttpController<'/api/orgs/__org'> {
  enter() { return { org: this.segment } }
}`,
  'routes/api/orgs/__org/invoices.ts': `import { HttpController } from 'dunder'
import { invoice } from '../../../../invoice.ts'
export default class extends HttpController<'/api/orgs/__org/invoices'> {
  static input = { post: { body: invoice } }
  post({ body }) { return { user: this.context.user, org: this.context.org, amount: body.amount } }
}`,
})

const hono: Contender = () => ({
  'main.ts': `import { zValidator } from '@hono/zod-validator'
import { Hono } from 'hono'
import { rateLimiter } from 'hono-rate-limiter'
import { z } from 'zod'
const invoice = z.object({
  email: z.email(),
  title: z.string().min(3).max(80),
  amount: z.int().min(1),
  currency: z.enum(['EUR', 'USD']),
  paid: z.boolean(),
})
const app = new Hono()
app.post('/invoices', zValidator('json', invoice), (c) => c.json({ amount: c.req.valid('json').amount }))
app.use('/api/*', rateLimiter({ windowMs: 600_000, limit: 1e9, keyGenerator: (c) => c.req.header('x-user') }))
app.use('/api/*', (c, next) => { c.set('user', c.req.header('x-user')); return next() })
app.use('/api/orgs/:org/*', (c, next) => { c.set('org', c.req.param('org')); return next() })
app.post('/api/orgs/:org/invoices', zValidator('json', invoice), (c) =>
  c.json({ user: c.get('user'), org: c.get('org'), amount: c.req.valid('json').amount }))
export default app`,
})

function post(path: string, user: string, answer: object): Probe {
  const body = JSON.stringify({
    email: 'billing@example.com',
    title: 'Hosting',
    amount: 1200,
    currency: 'EUR',
    paid: false,
  })
  const headers = {
    'content-type': 'application/json',
    'content-length': `${body.length}`,
    'x-user': user,
  }
  return { method: 'POST', path, headers, body, status: 200, answer: JSON.stringify(answer) }
}

/** A validated POST, and context with a rate limit and validation, against Hono and its usual packages. */
export default function stack(): void {
  const users = Array.from({ length: 100 }, (_, index) => `user-${index}`)
  const probes = {
    'validated POST': [post('/invoices', 'guest', { amount: 1200 })],
    'full stack': users.map((user) =>
      post('/api/orgs/acme/invoices', user, { user, org: 'acme', amount: 1200 }),
    ),
  }
  const routes = ['/invoices', '/api/orgs/:org/invoices'].map((path, id) => ({
    id,
    method: 'POST',
    path,
    guarded: false,
  }))
  race('stack', [{ name: 'invoices', routes, probes }], { Dunder: dunder, Hono: hono })
}
