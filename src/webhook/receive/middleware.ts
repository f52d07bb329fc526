import type { Context, MiddlewareHandler } from 'hono'
import type { Exchange } from '../../core/contracts.ts'
import { guardMiddleware } from '../../core/guard-middleware.ts'
import type { Scope } from '../../core/scope-types.ts'
import type { Awaitable } from '../../primitives/awaitable.ts'
import type { Store } from '../../store/index.ts'
import { checkSecrets } from '../schemes/keys.ts'
import type { Secrets } from '../schemes/types.ts'
import { Admission, type HandlingRules } from './admission.ts'
import { holdRequest, type WaitUntil } from './hold.ts'
import type { Webhook } from './types.ts'

/** A value, or a function that finds it for each request. */
type PerRequest<Value> = Value | ((scope: Scope) => Awaitable<Value>)

export interface WebhookOptions<Payload = unknown, Event extends string = string>
  extends HandlingRules<Payload, Event> {
  secret: PerRequest<Secrets>
  /** Turns de-duplication on. */
  store?: PerRequest<Store>
  /** Deliveries in different namespaces are never the same. Default: the request's path. */
  namespace?: PerRequest<string>
}

export type WebhookMiddleware<
  Payload = unknown,
  Event extends string = string,
> = MiddlewareHandler<{ Variables: { webhook: Webhook<Payload, Event> } }> & {
  /** The delivery that this middleware verified, from a controller, a handler's argument or a Hono context. */
  of(scope: Pick<Scope, 'hono'> | Context): Webhook<Payload, Event>
}

/**
 * Middleware that lets only genuine webhooks through: with a `store`, one copy of each.
 *
 * @example
 * const push = webhook({ scheme: github, secret: ({ env }) => env.GITHUB_SECRET, events: ['push'] })
 * export default class extends HttpController {
 *   static use = [push]
 *   post() { return deploy(push.of(this).payload) }
 * }
 */
export function webhook<Payload = unknown, const Event extends string = string>(
  options: WebhookOptions<Payload, Event>,
): WebhookMiddleware<Payload, Event> {
  const admission = new Admission(options)
  if ('ip' in options && options.ip && (options.allowAddresses || options.blockAddresses)) {
    throw new TypeError('webhook() has no option "ip". Behind a proxy, give createApp a clientIp.')
  }
  if (typeof options.secret !== 'function') checkSecrets(options.scheme, options.secret)
  const verified = new WeakMap<Context, Webhook<Payload, Event>>()

  const admit = async (exchange: Exchange): Promise<Response | undefined> => {
    const { scope } = exchange
    const { hono, request } = scope
    // Run twice for one request, it would find its own lease in the way.
    if (verified.has(hono)) return undefined
    const waitUntil: WaitUntil = (work) => exchange.execution?.waitUntil?.(work)
    // A hook replaces one of the same name, and a request may pass several of these.
    const hook = `webhook ${crypto.randomUUID()}`
    exchange.hooks.addAfter(hook, holdRequest(request, waitUntil))
    const ticket = await admission.admit(request, {
      secret: await resolve(options.secret, scope),
      store: await resolve(options.store, scope),
      namespace: await resolve(options.namespace, scope),
      scope,
      log: (event, error) => exchange.log(event, error),
      waitUntil,
    })
    if (ticket instanceof Response) return ticket
    const { settle } = ticket
    if (settle) {
      // An error handler may have answered a throw with any status.
      exchange.hooks.addBefore(hook, ({ status }) =>
        settle(exchange.error || hono.error ? undefined : status),
      )
    }
    verified.set(hono, ticket.webhook)
    hono.set('webhook', ticket.webhook)
    return undefined
  }
  const middleware = guardMiddleware('webhook', admit, {
    guard: { name: 'webhook' },
    refusals: [401],
  })

  const of: WebhookMiddleware<Payload, Event>['of'] = (scope) => {
    const delivery = verified.get('hono' in scope ? scope.hono : scope)
    if (delivery) return delivery
    throw new TypeError("This webhook middleware has not run; add it to the route's use")
  }
  return Object.assign(middleware, { of })
}

function resolve<Value>(setting: PerRequest<Value>, scope: Scope): Awaitable<Value> {
  return typeof setting === 'function' ? (setting as (scope: Scope) => Value)(scope) : setting
}
