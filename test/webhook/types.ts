import { HttpController } from 'dunder'
import { memoryStore } from 'dunder/store'
import { checkWebhook, github, handleWebhook, verifyWebhook, webhook } from 'dunder/webhook'
import { Hono } from 'hono'
import { z } from 'zod'

declare const request: Request
const base = { scheme: github, secret: 's' }
const schema = z.object({ ref: z.string() })

const typed = await verifyWebhook(request, { ...base, events: ['push', 'ping'], schema })
typed.event satisfies 'push' | 'ping'
typed.payload.ref satisfies string
// @ts-expect-error: the schema has no such member
typed.payload.other

const loose = await verifyWebhook(request, base)
// @ts-expect-error: without `events` there may be none
loose.event satisfies string
// @ts-expect-error: without a schema the payload is unknown
loose.payload.ref

const checked = await checkWebhook(request, { ...base, schema })
if (checked.ok) checked.payload.ref satisfies string
else checked.error.code satisfies string

const store = memoryStore()
await handleWebhook(
  request,
  { ...base, schema, store, key: ({ payload }) => payload.ref },
  ({ payload }) => payload.ref satisfies string,
)

const push = webhook({ ...base, events: 'push', schema, store: () => store })
export class Hooks extends HttpController {
  static use = [push]
  static input = { post: { use: [push] } }
  post() {
    return push.of(this).event satisfies 'push'
  }
}
new Hono().post('/', push, (c) => c.text(c.var.webhook.payload.ref + push.of(c).payload.ref))
