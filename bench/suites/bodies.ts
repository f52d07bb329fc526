import { type Contender, dunderMain } from '../routing/contenders.ts'
import { race } from '../routing/race.ts'
import type { Probe } from '../routing/workloads.ts'

const schema = `import { z } from 'zod'
export const invoice = z.object({
  email: z.email(),
  title: z.string().min(3).max(80),
  amount: z.int().min(1),
  currency: z.enum(['EUR', 'USD']),
  paid: z.boolean(),
})`

const dunder: Contender = () => ({
  'main.ts': dunderMain,
  'invoice.ts': schema,
  'routes/invoices.ts': `import { HttpController } from 'dunder'
import { invoice } from '../invoice.ts'
export default class extends HttpController<'/invoices'> {
  static input = { post: { body: invoice } }
  post({ body }) { return { amount: body.amount } }
}`,
})

const hono: Contender = () => ({
  'invoice.ts': schema,
  'main.ts': `import { zValidator } from '@hono/zod-validator'
import { Hono } from 'hono'
import { invoice } from './invoice.ts'
const app = new Hono()
app.post('/invoices', zValidator('json', invoice), (c) => c.json({ amount: c.req.valid('json').amount }))
export default app`,
})

const body = JSON.stringify({
  email: 'billing@example.com',
  title: 'Hosting',
  amount: 1200,
  currency: 'EUR',
  paid: false,
})

function post(framing: Record<string, string>): Probe[] {
  const headers = { 'content-type': 'application/json', ...framing }
  return [
    { method: 'POST', path: '/invoices', headers, body, status: 200, answer: '{"amount":1200}' },
  ]
}

/** A small JSON POST under the same Zod schema. Dunder bounds the body's size, and Hono does not. */
export default function bodies(): void {
  const probes = {
    'with Content-Length': post({ 'content-length': `${body.length}` }),
    'with no Content-Length': post({}),
  }
  const routes = [{ id: 0, method: 'POST', path: '/invoices', guarded: false }]
  race('bodies', [{ name: 'invoices', routes, probes }], { Dunder: dunder, Hono: hono })
}
