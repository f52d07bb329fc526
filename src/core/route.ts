import { mergeLimits } from '../http/limits.ts'
import type { AppState, Chain, ChainStep, Endpoint, Exchange, Finder, Route } from './contracts.ts'
import { arrangeGuards } from './guards/arrange.ts'
import { checkedGuards, isGuard } from './guards/definition.ts'
import { alwaysGuards, requireGuardStep } from './guards/require-guards.ts'
import { checkStep } from './guards/steps.ts'
import { inputSteps } from './input.ts'
import { middlewareStep } from './middleware.ts'
import { withReturns } from './returns.ts'
import { handlerStep } from './steps.ts'
import { type Verb, verbs } from './verbs.ts'

/** Composes each endpoint's chain, and supplies HEAD and OPTIONS where the route has none. */
export function createRoute(app: AppState, description: Omit<Route, 'chains' | 'allowed'>): Route {
  const { endpoints, template, params, absolute } = description
  const chains: Route['chains'] = Object.create(null)
  for (const verb of verbs) {
    const endpoint = endpointOf(description, verb)
    if (endpoint) chains[verb] = createChain(app, endpoint)
  }
  const route = { endpoints, chains, allowed: Object.keys(chains), template, params, absolute }
  chains.OPTIONS ??= {
    steps: [
      ...stepsCovering('preflight', route),
      handlerStep(listMethods, { label: 'the default OPTIONS' }),
    ],
    limits: app.limits,
  }
  return route
}

function createChain(app: AppState, endpoint: Endpoint): Chain {
  const { file, name, rules = {}, around = (handler) => handler } = endpoint
  const steps = [
    ...headersFirst(accessSteps(app, endpoint)),
    ...inputSteps(rules, file),
    handlerStep(around(withReturns(endpoint)), { label: `${file} ${name}()` }),
  ]
  return { steps, limits: mergeLimits(app.limits, rules.limits) }
}

/** The middleware and guards of the folders on the way, and then those of the method. */
function accessSteps(app: AppState, endpoint: Endpoint): ChainStep[] {
  const { file, name, rules = {} } = endpoint
  const own = 'guards' in rules ? checkedGuards(rules.guards, `${file}: guards of ${name}()`) : []
  const listed = [
    ...endpoint.steps,
    ...(rules.use ?? []).map((middleware) => middlewareStep(middleware, file)),
    ...own.map((guard) => checkStep(guard)),
  ]
  const skipped = rules.cache?.public && listed.find(({ guard }) => isGuard(guard))
  if (skipped) {
    throw new TypeError(
      `${file}: ${name}() has a public cache, which serves the page without its ${skipped.label}. Remove one of them.`,
    )
  }
  const steps = arrangeGuards(listed, file)
  const isOpen = app.requireGuards && rules.public !== true && !steps.some(alwaysGuards)
  return isOpen ? [requireGuardStep(endpoint), ...steps] : steps
}

/** A folder's header middleware also covers the refusals of the guards above it. */
function headersFirst(steps: readonly ChainStep[]): ChainStep[] {
  const isHeaders = ({ covers }: ChainStep): boolean => covers === 'everything'
  return [...steps.filter(isHeaders), ...steps.filter((step) => !isHeaders(step))]
}

function listMethods({ lookup }: Exchange): Response {
  const headers = { Allow: `${lookup.route?.allowed.join(', ')}` }
  return new Response(null, { status: 204, headers })
}

/** The endpoint that answers a method. GET's stands in for HEAD. */
export function endpointOf(
  { endpoints }: Pick<Route, 'endpoints'>,
  method: string,
): Endpoint | undefined {
  return endpoints.get(method as Verb) ?? (method === 'HEAD' ? endpoints.get('GET') : undefined)
}

/** The steps of a route that also run for a request which none of its handlers will answer. */
export function stepsCovering(what: 'preflight' | 'everything', route: Route): ChainStep[] {
  const [first] = route.endpoints.values()
  return headersFirst(first?.steps ?? []).filter(
    ({ covers }) => covers === what || covers === 'everything',
  )
}

/** Searches for a path with nothing left of an earlier search but the first `traced` lines of the trace. */
export function findAgain(
  find: Finder,
  exchange: Exchange,
  path: string,
  traced = 0,
): ReturnType<Finder> {
  const { lookup, scope } = exchange
  lookup.trace?.splice(traced)
  Object.assign(lookup, { path, captures: [], params: undefined })
  if (scope.args) scope.args = undefined
  return find(exchange)
}
