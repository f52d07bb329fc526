import type { Context } from 'hono'
import { environment } from '../http/host.ts'
import { HttpRequest, type RequestSource } from '../http/request.ts'
import { type Exchange, type HandlerScope, injectInto, noContext } from './contracts.ts'
import { type Frame, HttpController } from './controller.ts'
import type { AnyScope, Env, Scope } from './scope-types.ts'
import { currentModule } from './services/module.ts'

/** The argument of every handler and guard. Its public type is `Input`. */
export class RequestScope implements HandlerScope {
  context: object = noContext
  body: unknown
  query: unknown
  headers: unknown
  readonly #exchange: Exchange & RequestSource
  #request: HttpRequest | undefined

  constructor(exchange: Exchange & RequestSource) {
    this.#exchange = exchange
  }

  static exchangeOf(scope: object): Exchange | undefined {
    return #exchange in scope ? scope.#exchange : undefined
  }

  get request(): HttpRequest {
    this.#request ??= new HttpRequest(this.#exchange)
    return this.#request
  }

  get params(): Record<string, string> {
    const { lookup } = this.#exchange
    lookup.params ??= lookup.route?.params?.(lookup.captures)
    return lookup.params ?? {}
  }

  set params(params: Record<string, string>) {
    this.#exchange.lookup.params = params
  }

  get env(): Env {
    return environment(this.#exchange.host) as Env
  }

  get hono(): Context {
    return this.#exchange.hono.context
  }

  // These are getters so that they still work when taken out of the argument by destructuring.

  get inject(): Scope['inject'] {
    return (token) => {
      const exchange = this.#exchange
      const services = exchange.app.services ?? exchange.get(currentModule)?.services
      if (!services) throw new Error(`Cannot inject ${token.name}: createApp has no services`)
      return services[injectInto](exchange, token)
    }
  }

  get once(): Scope['once'] {
    return (name, work) => this.#exchange.once(name, work)
  }

  get beforeResponse(): Scope['beforeResponse'] {
    return (name, work) => this.#exchange.hooks.addBefore(name, work)
  }

  get afterResponse(): Scope['afterResponse'] {
    return (name, work) => {
      if (!this.#exchange.isAnswered) HttpRequest.keepReadable(this.request)
      this.#exchange.hooks.addAfter(name, work)
    }
  }
}

/** The exchange behind a handler's argument or a controller, if that is what the value is. */
export function findExchange(value: unknown): Exchange | undefined {
  const scope = value instanceof HttpController ? HttpController.scopeOf(value) : value
  return scope instanceof Object ? RequestScope.exchangeOf(scope) : undefined
}

export function exchangeOf(scope: AnyScope): Exchange {
  const exchange = findExchange(scope)
  if (!exchange) throw new TypeError("Expected a handler's argument or a controller")
  return exchange
}

/** What a new controller is made from. */
export function frameOf({ scope }: Exchange, segment = ''): Frame {
  return { scope, inherited: scope.context, segment }
}
