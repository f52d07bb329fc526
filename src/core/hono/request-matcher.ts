import type { H, RouterRoute } from 'hono/types'
import { getPath, mergePath } from 'hono/utils/url'
import { type AppState, type ChainStep, type Exchange, layerHooks } from '../contracts.ts'
import { dispatchStep, notFoundStep } from '../dispatch.ts'
import { type AddedMatch, type AddedRoutes, newRouter } from './added-routes.ts'
import { type Matched, type MatchResult, withValues } from './match-result.ts'
import { cutPrefix } from './mount.ts'

/**
 * Makes the function that gives a request's first steps: the app's Hono handlers that match it, and
 * then the step that finds Dunder's route. `routes` is the entry, such as `/api/*`, that those are under.
 */
export function requestMatcher(
  app: AppState,
  added: AddedRoutes,
  routes: RouterRoute,
): (exchange: Exchange) => readonly ChainStep[] {
  const dispatch = dispatchStep()
  const dispatchOnly = [dispatch]
  const hasBase = routes.path !== '/*'
  const baseRouter = hasBase ? newRouter<[H, RouterRoute]>() : undefined
  baseRouter?.add('ALL', routes.path, [routes.handler, routes])
  const routedPath = app.site?.[layerHooks].routedPath

  const matchBase = (path: string): Matched | undefined =>
    baseRouter && withValues(baseRouter.match('ALL', path) as MatchResult)[0]

  const matchPath = (method: string, path: string): [path: string, result: AddedMatch] =>
    path.length > 1 && path.endsWith('/')
      ? added.matchWithSlash(method, path)
      : [path, added.match(method, path)]

  /** The path without its language, which is what the routes will see. */
  const withoutLanguage = (path: string): string => {
    const prefix = path.split('/', routes.path.split('/').length - 1).join('/')
    const rest = path.slice(prefix.length) || '/'
    const routed = routedPath?.(rest) ?? rest
    return routed === rest ? path : mergePath(prefix || '/', routed)
  }

  /** On a site with languages, a pattern is matched without the language unless it names one. */
  const matchOnSite = (method: string, sent: string): [path: string, result: AddedMatch] => {
    const routed = withoutLanguage(sent)
    const [path, asSent] = matchPath(method, sent)
    if (routed === sent) return [path, asSent]
    const named = withValues(asSent).filter(([[, { path }]]) => withoutLanguage(path) !== path)
    return [path, added.join(withValues(matchPath(method, routed)[1]), named)]
  }

  return (exchange) => {
    if (!added.list.length && !hasBase) return dispatchOnly
    const method = exchange.method === 'HEAD' ? 'GET' : exchange.method
    const sent = getPath(exchange.raw)
    const [path, found] = routedPath ? matchOnSite(method, sent) : matchPath(method, sent)
    const base = matchBase(sent)
    exchange.hono.match = { path, result: base ? [withValues(found)] : found, base }
    if (base) cutPrefix(exchange.lookup, routes.path)

    const steps = found[0].map(([[, , step]]) => step)
    // Outside the base path there is nothing to look up.
    if (hasBase && !base) exchange.lookup.isStarted = true
    steps.push(hasBase && !base ? notFoundStep : dispatch)
    return steps
  }
}
