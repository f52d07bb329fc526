import type { Awaitable } from '../http/awaitable.ts'
import { type Limits, mergeLimits } from '../http/limits.ts'
import type { AppState } from './app-state.ts'
import { compose, type Handler, middlewareStep, type Step } from './chain.ts'
import type { Exchange } from './exchange.ts'
import { inputSteps } from './input.ts'
import type { InputRules } from './types.ts'

/** The only methods that are ever dispatched, in the order `Allow` lists them. */
export const verbs = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const

export type Verb = (typeof verbs)[number]

/** One method of a route, as any way of declaring routes describes it. */
export interface Endpoint {
  file: string
  /** What traces call the handler. */
  label: string
  /** Middleware and guards, outermost first. */
  steps: readonly Step[]
  rules?: InputRules | undefined
  handler: Handler
}

/** One method of a route, ready to run. */
export interface Chain {
  steps: readonly Step[]
  limits: Limits
  run: Handler
}

/** By method. A client names the method, so there must be no prototype to find `constructor` in. */
export type Chains = Record<string, Chain | undefined>

/** What a path resolves to. */
export interface Route {
  endpoints: Map<Verb, Endpoint>
  chains: Chains
  /** The methods that have a handler. */
  allowed: string[]
  /** Names the captures, where the finder has not set the exchange's `params` itself. */
  params?: ((captures: string[]) => Record<string, string>) | undefined
  /** Whether its URL has no language prefix on a site with languages. */
  absolute?: boolean | undefined
}

/** Resolves `exchange.path`, and leaves the captures and the error handlers on the exchange. */
export type Finder = (exchange: Exchange) => Awaitable<Route | undefined>

/** Searches for a path with nothing left over from an earlier search, but the first `traced` lines of its trace. */
export function findAgain(
  find: Finder,
  exchange: Exchange,
  path: string,
  traced = 0,
): ReturnType<Finder> {
  exchange.trace?.splice(traced)
  return find(Object.assign(exchange, { path, captures: [], params: undefined, args: undefined }))
}

/** An optional part of the app that takes a hand in finding routes. */
export interface Layer {
  '~wrap'(find: Finder, app: AppState): Finder
  /** The path for Hono's middleware to match, so that it sees what the routes will. */
  '~routed'?(path: string): string
}

/** Composes each endpoint's chain, and supplies HEAD and OPTIONS where the route has none. */
export function createRoute(
  app: AppState,
  endpoints: Map<Verb, Endpoint>,
  params?: Route['params'],
): Route {
  const chains: Chains = Object.create(null)
  for (const verb of verbs) {
    const endpoint = endpoints.get(verb) ?? (verb === 'HEAD' && endpoints.get('GET'))
    if (endpoint) chains[verb] = createChain(app, endpoint)
  }
  const allowed = Object.keys(chains)
  const [first] = endpoints.values()
  if (first) {
    chains.OPTIONS ??= createChain(app, {
      file: first.file,
      label: 'the default OPTIONS',
      steps: first.steps.filter((step) => step.preflight),
      handler: ({ route }) =>
        new Response(null, { status: 204, headers: { Allow: `${route?.allowed.join(', ')}` } }),
    })
  }
  return { endpoints, chains, allowed, params }
}

function createChain(app: AppState, endpoint: Endpoint): Chain {
  const { file, label, rules = {}, handler } = endpoint
  const steps = [
    ...endpoint.steps,
    ...(rules.use ?? []).map((middleware) => middlewareStep(middleware, file)),
    ...inputSteps(rules, file),
    { label, wrap: () => handler },
  ]
  const limits = mergeLimits(app.limits, rules.limits)
  return { steps, limits, run: compose(steps, handler, app.debug) }
}
