import { environment } from '../../http/host.ts'
import type { HttpRequest } from '../../http/request.ts'
import { type Exchange, type Injector, injectInto } from '../contracts.ts'
import type { App, Env } from '../scope-types.ts'
import { currentModule } from './module.ts'
import { type Binding, type Bindings, resolveIn } from './resolve.ts'
import { Singletons } from './singletons.ts'
import { type Token, token } from './token.ts'

/** What a factory, or a service's constructor, is given. */
export interface ServiceScope {
  readonly env: Env
  inject<Service>(token: Token<Service>): Service
}

/** One for the app, one for each request, or a new one each time it is asked for. */
type Lifetime = 'singleton' | 'request' | 'transient'

interface Lifecycle<Service> {
  /** `request` by default, since on Workers a connection belongs to the request that opened it. */
  lifetime?: Lifetime
  /**
   * Runs after the response, or for a singleton when `serve()` stops. By default the service's own
   * `Symbol.asyncDispose` or `Symbol.dispose` does.
   */
  dispose?: (service: Awaited<Service>) => unknown
}

type Provider<Service> =
  | { value: Service }
  | ({ class: new (scope: ServiceScope) => Service } & Lifecycle<Service>)
  | ({ factory: (scope: ServiceScope) => Service } & Lifecycle<Service>)

/** The request in hand. It needs no binding. */
export const CurrentRequest: Token<HttpRequest> = /* @__PURE__ */ token('CurrentRequest')

/** The app that `createApp` returned. It needs no binding. */
export const CurrentApp: Token<App> = /* @__PURE__ */ token('CurrentApp')

/** What `inject()` draws on. Pass it to `createApp`, or default-export it from a module's `services.ts`. */
export class Services implements Injector {
  readonly #bindings: Bindings = new Map()
  readonly #singletons = new Singletons()

  /** Binds a class to itself. */
  bind<Service>(Class: new (scope: ServiceScope) => Service, lifecycle?: Lifecycle<Service>): this
  /** Binds a token or class to a class, a factory or a value. The last binding wins. */
  bind<Service>(token: Token<Service>, provider: Provider<NoInfer<Service>>): this
  bind(token: Token, provider: Lifecycle<unknown> | Provider<unknown> = {}): this {
    this.#bindings.set(token, toBinding(token, provider))
    return this
  }

  /** Removes a binding, if there is one. Defaults stay. */
  unbind(token: Token): this {
    this.#bindings.delete(token)
    return this
  }

  /** Whether it can be injected: it is bound, or has a default. */
  has(token: Token): boolean {
    return this.isBound(token) || defaults.has(token)
  }

  /** Whether it was bound here. */
  isBound(token: Token): boolean {
    return this.#bindings.has(token)
  }

  /** Resolves a service outside any request. What is not a singleton is made anew, and is yours to dispose of. */
  resolve<Service>(token: Token<Service>, env: Env = environment(undefined) as Env): Service {
    const layers = [this.#bindings]
    return resolveIn(token, {
      layers,
      env,
      singletons: this.#singletons.made,
      requestServices: new Map(),
      chain: [],
    })
  }

  [injectInto]<Service>(exchange: Exchange, token: Token<Service>): Service {
    const { app, host, scope } = exchange
    const test = (host as { [testSettings]?: TestSettings } | undefined)?.[testSettings]
    const bindingsOf = (container: unknown): Bindings | undefined =>
      container instanceof Services ? container.#bindings : undefined
    const moduleLayer = bindingsOf(exchange.get(currentModule)?.services)
    return resolveIn(token, {
      layers: [bindingsOf(test?.services), moduleLayer, bindingsOf(app.services), defaults],
      moduleLayer,
      env: scope.env,
      exchange,
      app: app.instance,
      // Two apps may be given one container, and must still share nothing. Only a test's `env`
      // counts: in production a runtime may pass a new object with each request.
      singletons: this.#singletons.of(app).of(test?.services).of(test?.env).made,
      requestServices: exchange.once(Services, () => new Map()),
      chain: [],
    })
  }
}

/** The options of `testApp` that decide what a service is made from. */
export interface TestSettings {
  services: Services | undefined
  env: object | undefined
}

/** Where a test's `env` carries its settings. */
export const testSettings: unique symbol = Symbol()

/**
 * Makes an empty container.
 *
 * @example
 * const services = createServices().bind(Mailer, { factory: ({ env }) => new Mailer(env.MAIL_KEY) })
 * export default createApp({ routes, services })
 */
export function createServices(): Services {
  return new Services()
}

const defaults: Bindings = /* @__PURE__ */ new Map<Token, Binding>([
  [CurrentRequest, { lifetime: 'request', create: (_, { exchange }) => exchange?.scope.request }],
  [CurrentApp, { lifetime: 'singleton', create: (_, { app }) => app }],
])

function toBinding(token: Token, provider: Lifecycle<unknown> | Provider<unknown>): Binding {
  const badProvider = (): TypeError =>
    new TypeError(`Bind ${token.name} to { class }, { factory } or { value }`)
  if (typeof provider !== 'object') throw badProvider()
  // A value is for its maker to dispose of.
  if ('value' in provider)
    return { lifetime: 'singleton', create: () => provider.value, dispose() {} }
  const { lifetime = 'request', dispose } = provider
  if (!['singleton', 'request', 'transient'].includes(lifetime)) {
    throw new TypeError(
      `The lifetime of ${token.name} is singleton, request or transient, not ${lifetime}`,
    )
  }
  if ('factory' in provider)
    return { lifetime, dispose, create: (scope) => provider.factory(scope) }
  const Class = 'class' in provider ? provider.class : token
  if (typeof Class !== 'function') throw badProvider()
  return { lifetime, dispose, create: (scope) => Reflect.construct(Class, [scope]) }
}
