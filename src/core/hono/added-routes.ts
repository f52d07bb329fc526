import { Hono } from 'hono'
import type { Router } from 'hono/router'
import type { H, RouterRoute } from 'hono/types'
import type { ChainStep, Exchange, RunRest } from '../contracts.ts'
import { isGuard } from '../guards/definition.ts'
import { ownStepOf } from '../middleware.ts'
import { createStep } from '../steps.ts'
import { honoHandlerStep } from './handler-step.ts'
import { type Matched, type MatchResult, unwrapped, withValues } from './match-result.ts'

type Entry = readonly [handler: H, route: RouterRoute, step: ChainStep]

export type AddedMatch = MatchResult<[ChainStep]>

/** What was added to an app with `use`, `get`, `route` and the like. Hono's own router matches it. */
export class AddedRoutes {
  readonly list: RouterRoute[] = []
  #router: Router<Entry> | undefined

  add(route: RouterRoute): void {
    if (isGuard(route.handler))
      throw new TypeError(
        `app.use takes Hono middleware. List ${route.handler.name} in a route file's static guards.`,
      )
    this.list.push(route)
    // Hono's router takes no route after its first request, so the next request makes a new one.
    this.#router = undefined
  }

  /** The handlers whose pattern matches the path, exactly as in `new Hono()`. */
  match(method: string, path: string): AddedMatch {
    this.#router ??= createRouter(this.list)
    return this.#router.match(method, path) as AddedMatch
  }

  /**
   * The handlers for a path that ends in a slash. Dunder's routes take such a path as if it had
   * none, so the guards of that other spelling run too. So do its routes, unless this one has its own.
   */
  matchWithSlash(method: string, path: string): [path: string, result: AddedMatch] {
    const bare = path.slice(0, -1)
    const asSent = withValues(this.match(method, path))
    const others = withValues(this.match(method, bare))
    if (!asSent.some(isEndpoint)) return [bare, this.join(others, asSent)]
    const guards = others.filter((matched) => !isEndpoint(matched))
    return [path, this.join(asSent, guards)]
  }

  /** Joins two lists of matches in the order in which they were added. The first wins a shared handler. */
  join(first: Matched<[ChainStep]>[], second: Matched<[ChainStep]>[]): AddedMatch {
    const taken = new Set(first.map(([[, route]]) => route))
    const all = [...first, ...second.filter(([[, route]]) => !taken.has(route))]
    const order = ([[, route]]: Matched): number => this.list.indexOf(route)
    return [all.sort((a, b) => order(a) - order(b))]
  }
}

export function newRouter<Value>(): Router<Value> {
  return new Hono().router as unknown as Router<Value>
}

function createRouter(routes: readonly RouterRoute[]): Router<Entry> {
  const router = newRouter<Entry>()
  for (const route of routes) {
    const { method, path, handler } = route
    const entry: Entry = [handler, route, stepOf(route)]
    router.add(method, path, entry)
    // `app.use('/admin/', guard)` must not be passed by leaving the slash out.
    const isSlashedGuard = method === 'ALL' && /.\/$/.test(path) && unwrapped(handler).length > 1
    if (isSlashedGuard) router.add(method, path.slice(0, -1), entry)
  }
  return router
}

function stepOf(route: RouterRoute): ChainStep {
  const label = `app middleware ${route.handler.name}`.trim()
  const step = ownStepOf(route.handler) ?? honoHandlerStep(route.handler, label)
  const run = (exchange: Exchange, rest: RunRest): unknown => {
    exchange.hono.showNextHandler()
    return step.run(exchange, rest)
  }
  return createStep({ ...step, label, run })
}

/** Whether a handler is a route of one method. Middleware takes `next`, or is for all methods. */
function isEndpoint([[handler, { method }]]: Matched): boolean {
  return method !== 'ALL' && unwrapped(handler).length < 2
}
