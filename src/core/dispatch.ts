import { MethodNotAllowedError } from '../http/errors.ts'
import { type Awaitable, andThen } from '../primitives/awaitable.ts'
import { canonicalRedirect } from './canonical.ts'
import type { ChainStep, Exchange, Route } from './contracts.ts'
import { recoverFromMiss } from './recover.ts'
import { stepsCovering } from './route.ts'
import { createStep, handlerStep } from './steps.ts'

type Steps = readonly ChainStep[]

/**
 * Makes the step that follows the app's Hono middleware. It finds the route, and the chain goes on
 * with that route's steps. A request without a route goes on with `otherwise`, or else is a 404.
 */
export function dispatchStep(otherwise?: Steps): ChainStep {
  const stepsFor = (route: Route | undefined, exchange: Exchange): Awaitable<Steps> =>
    route ? routeSteps(route, exchange) : (otherwise ?? missSteps(exchange))

  const run = (exchange: Exchange): Awaitable<Steps> => {
    exchange.lookup.isStarted = true
    try {
      const route = exchange.app.find(exchange)
      if (!(route instanceof Promise)) return stepsFor(route, exchange)
      return route.then(
        (found) => stepsFor(found, exchange),
        (thrown) => withFolderHeaders(throwStep(thrown), exchange),
      )
    } catch (thrown) {
      return withFolderHeaders(throwStep(thrown), exchange)
    }
  }
  return createStep({ run, conclude: (steps) => steps as Steps })
}

function routeSteps(route: Route, exchange: Exchange): Steps {
  const { lookup, method } = exchange
  const moved = canonicalRedirect(exchange)
  if (moved && !isPreflight(exchange))
    return [...stepsCovering('everything', route), handlerStep(() => moved)]

  lookup.route = route
  exchange.hono.showRoute(route.template)
  // A browser follows no redirect of a preflight, so CORS middleware gets its turn first.
  if (moved) return [...stepsCovering('preflight', route), handlerStep(() => moved)]

  const chain = route.chains[method]
  if (!chain) {
    const refusal = new MethodNotAllowedError(route.allowed)
    return [...stepsCovering('everything', route), throwStep(refusal)]
  }
  exchange.limits = chain.limits
  return chain.steps
}

export const notFoundStep: ChainStep = /* @__PURE__ */ handlerStep(recoverFromMiss)

function missSteps(exchange: Exchange): Awaitable<Steps> {
  const moved = canonicalRedirect(exchange)
  return withFolderHeaders(moved ? handlerStep(() => moved) : notFoundStep, exchange)
}

/** A folder's header middleware also covers the answers below it that no route gives. */
function withFolderHeaders(answer: ChainStep, { lookup }: Exchange): Awaitable<Steps> {
  return andThen(lookup.folder?.headerSteps() ?? [], (steps) => steps.concat(answer))
}

function throwStep(thrown: unknown): ChainStep {
  const run = (): never => {
    throw thrown
  }
  return handlerStep(run, { isBuiltIn: true })
}

function isPreflight({ method, raw }: Exchange): boolean {
  return method === 'OPTIONS' && raw.headers.has('Origin')
}
