import { HttpController } from 'dunder'
import { handleWebhook, webhook } from 'dunder/webhook'
import { Hono } from 'hono'
import { appOf } from '../support/app.ts'

const route = (use, post) =>
  class extends HttpController {
    static use = use
    post(scope) {
      return post(scope)
    }
  }

/** Each way of receiving, as a Worker's fetch handler made from options and a handler. */
export const fronts = Object.entries({
  'handleWebhook with a bare Request': (options, handler) => (request, _, context) =>
    handleWebhook(request, { ...options, waitUntil: context?.waitUntil }, handler),
  'handleWebhook in a route': (options, handler) => {
    const Hooks = route([], ({ request }) => handleWebhook(request, options, handler))
    return appOf({ '/__': Hooks }, { log() {} }).fetch
  },
  middleware: (options, handler) =>
    appOf({ '/__': route([webhook(options)], handler) }, { log: options.log }).fetch,
  'middleware in Hono': (options, handler) =>
    new Hono().post('*', webhook(options), async (c) => c.text(await handler())).fetch,
})

/** A response in one line: its status, and its outcome, code or body. */
export async function shown(answer) {
  const response = await answer
  const body = response.ok ? await response.text() : (await response.json()).code
  return `${response.status} ${response.headers.get('Webhook-Outcome') ?? body}`.trim()
}
