import type { Exchange } from '../contracts.ts'
import type { Env } from '../scope-types.ts'
import { disposeAtStop, disposeLater, whenMade } from './dispose.ts'
import type { Token } from './token.ts'

export interface Binding {
  lifetime: 'singleton' | 'request' | 'transient'
  create(
    scope: { env: Env; inject<Service>(token: Token<Service>): Service },
    from: Resolution,
  ): unknown
  dispose?: ((service: unknown) => unknown) | undefined
}

export type Bindings = Map<Token, Binding>

/** Who is asking for a service, and what they may see. */
interface Resolution {
  /** The first that binds a token wins. */
  layers: (Bindings | undefined)[]
  moduleLayer?: Bindings | undefined
  env: Env
  exchange?: Exchange | undefined
  app?: object | undefined
  singletons: Map<Binding, unknown>
  /** The request's services; `undefined` below a singleton, which outlives them. */
  requestServices: Map<Binding, unknown> | undefined
  /** The services being made, outermost first. */
  chain: Token[]
}

export function resolveIn<Service>(token: Token<Service>, from: Resolution): Service {
  const chain = [...from.chain, token]
  const errorOf = (what: string): Error =>
    new Error(`${what}: ${chain.map(({ name }) => name).join(' → ')}`)
  const layer = from.layers.find((bindings) => bindings?.has(token))
  const binding = layer?.get(token)
  if (!binding) throw errorOf(`Nothing is bound to ${token.name}`)
  if (from.chain.includes(token)) throw errorOf(`${token.name} depends on itself`)
  const { lifetime } = binding
  if (lifetime === 'request' && !from.requestServices)
    throw errorOf(`A singleton cannot keep ${token.name}, which lasts one request`)

  const cache = { singleton: from.singletons, request: from.requestServices, transient: undefined }[
    lifetime
  ]
  if (cache?.has(binding)) return cache.get(binding) as Service

  const forDependencies: Resolution = { ...from, chain }
  if (lifetime === 'singleton') {
    forDependencies.exchange = forDependencies.requestServices = undefined
    // The app's singleton is the same for all, whichever module asks for it first.
    if (layer !== from.moduleLayer)
      forDependencies.layers = from.layers.filter((each) => each !== from.moduleLayer)
  }
  const borrowed = new Set<unknown>()
  const inject = <Other>(next: Token<Other>): Other => {
    const dependency = resolveIn(next, forDependencies)
    whenMade(dependency, (made) => borrowed.add(made))
    return dependency
  }
  const service = binding.create({ env: from.env, inject }, forDependencies)
  cache?.set(binding, service)
  if (lifetime === 'singleton') disposeAtStop(service, binding.dispose, borrowed, from.env)

  if (forDependencies.exchange)
    disposeLater(service, binding.dispose, borrowed, forDependencies.exchange)
  else if (lifetime === 'singleton' && service instanceof Promise) {
    // A failed start is tried again. On Workers the start must also outlive the request that began it.
    const settled = service.catch(() => cache?.delete(binding))
    from.exchange?.execution?.waitUntil?.(settled)
  }
  return service as Service
}
