import {
  type AppState,
  type Exchange,
  type Finder,
  type Layer,
  layerHooks,
  type Route,
} from '../../core/contracts.ts'
import { findAgain } from '../../core/route.ts'
import { verbs } from '../../core/verbs.ts'
import { match } from '../../match/matcher.ts'
import type { TableNode } from '../../match/table.ts'
import { type Awaitable, andThen } from '../../primitives/awaitable.ts'
import { fileTable } from '../files/table.ts'
import { type Candidate, valuesFor } from './candidate.ts'
import { groupErrorHandlers, withGroupHandlers } from './error-handlers.ts'
import type { Registry } from './group.ts'
import { type PrefixNode, prefixTable } from './group-table.ts'
import { type DeclaredRoute, loadDeclaredRoute } from './load-route.ts'
import { showValues, withGroupHeaders } from './scoped.ts'
import type { Slot } from './slot.ts'
import { survey } from './survey.ts'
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
  // The matcher is synchronous, so this is read before any other request can write it.
  let chosen: Candidate | undefined

  const visit = ({ value }: TableNode<Slot>, isEnd: boolean, exchange: Exchange): boolean => {
    if (value.load) return true
    if (!isEnd) return false
    for (const candidate of value.candidates?.get(exchange.method) ?? []) {
      const values = valuesFor(candidate, exchange)
      if (!values) continue
      showValues(values, candidate.group, exchange)
      chosen = candidate
      return true
    }
    return false
  }

  const enter = (candidate: Candidate, exchange: Exchange): Awaitable<DeclaredRoute> => {
    const { declaration, group, route } = candidate
    if (route) {
      exchange.lookup.errorHandlers = route.errorHandlers
      return route
    }
    // These answer if the route cannot be loaded.
    exchange.lookup.errorHandlers = [...groupErrorHandlers(group), ...group.place.errorHandlers]
    return loadDeclaredRoute(declaration, group, app).then((loaded) => {
      candidate.route ??= loaded
      return enter(candidate, exchange)
    })
  }

  const find: Finder = (exchange) => {
    const { lookup } = exchange
    const { path } = lookup
    const traced = lookup.trace?.length
    const slot = match(table, lookup, (node, isEnd) => visit(node, isEnd, exchange))?.value
    if (!slot) return otherMethods(exchange)
    if (!slot.load) return enter(chosen as Candidate, exchange)
    return slot.load().then(() => findAgain(find, exchange, path, traced))
  }

  /** After a miss: the route that says which methods the path does take, if it takes any. */
  const otherMethods = (exchange: Exchange): Awaitable<Route | undefined> => {
    const { groups, allowed, first } = survey(table, exchange)
    if (!first) {
      exchange.lookup.folder = withGroupHeaders(exchange.lookup.folder, groups)
      exchange.lookup.errorHandlers = withGroupHandlers(exchange.lookup.errorHandlers, groups)
      return undefined
    }
    const methods = verbs.filter((verb) => allowed.has(verb))
    // Matching again as a method that is taken leaves the path canonical and the captures in place.
    match(table, exchange.lookup, ({ value }, isEnd) => isEnd && value.candidates === first.among)
    return andThen(enter(first.candidate, exchange), (route) => ({ ...route, allowed: methods }))
  }

  return find
}
