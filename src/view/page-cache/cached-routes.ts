import type { CacheRule } from '../../core/cache-rule.ts'
import type { Chain, Route } from '../../core/contracts.ts'
import { endpointOf } from '../../core/route.ts'
import { cacheStep } from './cache-step.ts'
import { checkRule, type Settings } from './settings.ts'

export const readingMethods = ['GET', 'HEAD'] as const

export type ReadingMethod = (typeof readingMethods)[number]

export function isReading(method: string): method is ReadingMethod {
  return method === 'GET' || method === 'HEAD'
}

export function ruleOf(route: Route, method: ReadingMethod): CacheRule | undefined {
  return endpointOf(route, method)?.rules?.cache
}

/** Makes the function that gives a route with the cache in its chains, composed once for each. */
export function cachedRoutes(settings: Settings): (route: Route) => Route {
  const made = new WeakMap<Route, Route>()

  const withCache = (chain: Chain, rule: CacheRule): Chain => {
    const steps = chain.steps.toSpliced(-1, 0, cacheStep(settings, rule))
    return { ...chain, steps }
  }

  const make = (route: Route): Route => {
    const chains = Object.assign(Object.create(null) as Route['chains'], route.chains)
    for (const method of readingMethods) {
      const { file, rules } = endpointOf(route, method) ?? {}
      const chain = chains[method]
      if (!chain || !rules?.cache) continue
      checkRule(rules.cache, `${file}`, settings)
      chains[method] = withCache(chain, rules.cache)
    }
    const cached = { ...route, chains }
    made.set(route, cached)
    return cached
  }

  return (route) => made.get(route) ?? make(route)
}
