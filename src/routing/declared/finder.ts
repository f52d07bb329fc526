import {
  type AppState,
  type Exchange,
  type Finder,
  type Layer,
  layerHooks,
  type Route,
} from '../../core/contracts.ts'
import { verbs } from '../../core/verbs.ts'
import { match } from '../../match/matcher.ts'
import type { TableNode } from '../../match/table.ts'
import { type Awaitable, andThen } from '../../primitives/awaitable.ts'
import { fileTable } from '../files/table.ts'
import { sitePath } from '../site-url.ts'
import type { Candidate } from './candidate.ts'
import { groupErrorHandlers, withGroupHandlers } from './error-handlers.ts'
import { filesOnTheWay, passesFilesByValue } from './file-guards.ts'
import type { Registry } from './group.ts'
import { type PrefixNode, prefixTable } from './group-table.ts'
import { type DeclaredRoute, loadDeclaredRoute } from './load-route.ts'
import { withGroupHeaders } from './scoped.ts'
import { search, searchByLanguage, spellingLanguage } from './search.ts'
import type { Slot } from './slot.ts'
import { type Survey, survey } from './survey.ts'
import { triggerHandler } from './trigger.ts'

/** What the manifest holds for an app that has groups. */
export interface DeclaredRoutes extends Layer, Registry {
  root: PrefixNode
}

/** Called by `routes.gen.ts`. Makes the layer that tries declared routes where no route file matches. */
export function declaredRoutes(sources: Omit<DeclaredRoutes, keyof Layer>): DeclaredRoutes {
  const wrapFinder = (findFile: Finder, app: AppState): Finder => {
    const findDeclared = declaredFinder(prefixTable(fileTable(sources.root), sources), app)
    const find: Finder = (exchange) => {
      const route = findFile(exchange)
      if (route instanceof Promise) return route.then((found) => found ?? findDeclared(exchange))
      return route ?? findDeclared(exchange)
    }
    const onTrigger = triggerHandler(sources)
    if (!onTrigger) return find
    return (exchange) =>
      andThen(find(exchange), (route) => {
        exchange.lookup.errorHandlers = [onTrigger, ...exchange.lookup.errorHandlers]
        return route
      })
  }
  return { ...sources, [layerHooks]: { wrapFinder } }
}

function declaredFinder(table: TableNode<Slot>, app: AppState): Finder {
  const find: Finder = (exchange) => {
    const site = exchange.get(sitePath)
    const found = site ? searchByLanguage(table, exchange, site) : search(table, exchange)
    return found instanceof Promise
      ? found.then((each) => routeOf(each, exchange))
      : routeOf(found, exchange)
  }

  const routeOf = (candidate: Candidate | undefined, exchange: Exchange): ReturnType<Finder> =>
    candidate ? enter(candidate, exchange, app) : otherMethods(exchange)

  /** After a miss: the route that says which methods the path does take, if it takes any. */
  const otherMethods = (exchange: Exchange): Awaitable<Route | undefined> => {
    const { groups, allowed, first } = surveyOnSite(table, exchange)
    if (!first) {
      exchange.lookup.folder = withGroupHeaders(exchange.lookup.folder, groups)
      exchange.lookup.errorHandlers = withGroupHandlers(exchange.lookup.errorHandlers, groups)
      return undefined
    }
    const methods = verbs.filter((verb) => allowed.has(verb))
    // Matching again as a method that is taken leaves the path canonical and the captures in place.
    match(table, exchange.lookup, ({ value }, isEnd) => isEnd && value.candidates === first.among)
    return andThen(enter(first.candidate, exchange, app), (route) => ({
      ...route,
      allowed: methods,
    }))
  }

  return find
}

/** Gives the request its route, which is loaded if need be, and the route's error handlers. */
function enter(candidate: Candidate, exchange: Exchange, app: AppState): Awaitable<DeclaredRoute> {
  const { declaration, group } = candidate
  const { lookup } = exchange
  const use = (route: DeclaredRoute): DeclaredRoute => {
    lookup.errorHandlers = route.errorHandlers
    return route
  }
  if (candidate.route) return use(candidate.route)

  const files = filesOnTheWay(declaration.pattern, group, app, lookup.path)
  const key = files.map(({ literal }) => literal).join('\n')
  const known = candidate.routes?.get(key)
  if (known) return use(known)
  // These answer if the route cannot be loaded.
  lookup.errorHandlers = [...groupErrorHandlers(group), ...group.place.errorHandlers]
  return loadDeclaredRoute(declaration, group, app, files).then((loaded) => {
    candidate.routes ??= new Map()
    const route = candidate.routes.get(key) ?? loaded
    candidate.routes.set(key, route)
    if (!passesFilesByValue(declaration.pattern, group, app)) candidate.route = route
    return use(route)
  })
}

/** Surveys the path with its language first, as the search did. */
function surveyOnSite(table: TableNode<Slot>, exchange: Exchange): Survey {
  const { lookup } = exchange
  const { path } = lookup
  const site = exchange.get(sitePath)
  if (site?.withLanguage) {
    lookup.path = site.withLanguage
    const found = survey(table, exchange, spellingLanguage(site))
    if (found.first) return found
    lookup.path = path
  }
  return survey(table, exchange)
}
