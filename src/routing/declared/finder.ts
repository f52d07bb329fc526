import type { AppState } from '../../app/app-state.ts'
import type { Exchange } from '../../app/exchange.ts'
import { type Finder, findAgain, type Layer, type Route, verbs } from '../../app/route.ts'
import { type Awaitable, andThen } from '../../http/awaitable.ts'
import { fileTable } from '../files.ts'
import { match, type Visitor } from '../matcher.ts'
import type { TableNode } from '../table.ts'
import { type Candidate, valuesFor } from './candidate.ts'
import { groupErrorHandlers, withGroupHandlers } from './error-handlers.ts'
import type { Registry } from './group.ts'
import { type PrefixNode, prefixTable, type Slot } from './group-table.ts'
import { type DeclaredRoute, loadDeclaredRoute } from './load-route.ts'
import { showValues } from './scoped.ts'
import { survey } from './survey.ts'
import { triggerHandler } from './trigger.ts'

/** What the manifest holds for an app that has groups. */
export interface DeclaredRoutes extends Layer, Registry {
  root: PrefixNode
}

/** Called by `routes.gen.ts`. Makes the layer that tries declared routes where no route file matches. */
export function declaredRoutes(sources: Omit<DeclaredRoutes, keyof Layer>): DeclaredRoutes {
  return {
    ...sources,
    '~wrap'(findFile, app) {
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
          exchange.errorHandlers = [onTrigger, ...exchange.errorHandlers]
          return route
        })
    },
  }
}

function declaredFinder(table: TableNode<Slot>, app: AppState): Finder {
  // The matcher is synchronous, so this is read before any other request can write it.
  let chosen: Candidate | undefined

  const visit: Visitor<Slot, Exchange> = ({ value }, isEnd, exchange) => {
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
      exchange.errorHandlers = route.errorHandlers
      return route
    }
    // These answer if the route cannot be loaded.
    exchange.errorHandlers = [...groupErrorHandlers(group), ...group.place.errorHandlers]
    return loadDeclaredRoute(declaration, group, app).then((loaded) => {
      candidate.route ??= loaded
      return enter(candidate, exchange)
    })
  }

  const find: Finder = (exchange) => {
    const { path } = exchange
    const traced = exchange.trace?.length ?? 0
    const slot = match(table, exchange, visit)?.value
    if (!slot) return otherMethods(exchange)
    if (!slot.load) return enter(chosen as Candidate, exchange)
    return slot.load().then(() => findAgain(find, exchange, path, traced))
  }

  /** After a miss: the route that says which methods the path does take, if it takes any. */
  const otherMethods = (exchange: Exchange): Awaitable<Route | undefined> => {
    const { groups, allowed, first } = survey(table, exchange)
    if (!first) {
      exchange.errorHandlers = withGroupHandlers(exchange.errorHandlers, groups)
      return undefined
    }
    const methods = verbs.filter((verb) => allowed.has(verb))
    // Matching again as a method that is taken leaves the path canonical and the captures in place.
    match(table, exchange, ({ value }, isEnd) => isEnd && value.candidates === first.among)
    return andThen(enter(first.candidate, exchange), (route) => ({ ...route, allowed: methods }))
  }

  return find
}
