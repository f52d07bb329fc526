import type { ChainStep, Exchange, StateKey } from '../contracts.ts'
import { applyGuardResult, createStep, guardStep } from '../steps.ts'
import type { GuardDefinition } from './definition.ts'

/** What a request remembers for later guards: a guard's values by the guard, a file's context by its path. */
type Memory = Map<GuardDefinition | string | undefined, unknown>

const memoryKey: StateKey<Memory> = Symbol()
const contextOutside: StateKey<object> = Symbol()

function remember(exchange: Exchange, key: GuardDefinition | string, value: unknown): void {
  exchange.set(memoryKey, (exchange.get(memoryKey) ?? new Map()).set(key, value))
}

function recall(exchange: Exchange, key: GuardDefinition | string | undefined): object | undefined {
  return exchange.get(memoryKey)?.get(key) as object | undefined
}

/** A guard and all that it needs, each after its own needs. */
export function withNeeds(guard: GuardDefinition): GuardDefinition[] {
  return [...new Set(guard.needs.flatMap(withNeeds)), guard]
}

/** Runs a guard's check. `isRemembered` keeps its values for later steps. */
export function checkStep(guard: GuardDefinition, isRemembered = false): ChainStep {
  const label = `guard ${guard.name}`
  const sources = [guard.at, ...withNeeds(guard).slice(0, -1)].filter(Boolean)
  return createStep({
    label,
    guard,
    run(exchange) {
      if (sources.length) showSources(sources, exchange)
      return guard.check(exchange.scope)
    },
    conclude(result, exchange) {
      if (sources.length) exchange.scope.context = exchange.get(contextOutside) as object
      if (isRemembered) remember(exchange, guard, result)
      return applyGuardResult(result, exchange, label)
    },
  })
}

/**
 * Shows a guard the values that it asked for. A later `enter()` may have put others under the same
 * keys, and a guard that needs the signed-in `user` must not be shown the `user` being looked at.
 */
function showSources(sources: (GuardDefinition | string | undefined)[], exchange: Exchange): void {
  const { scope } = exchange
  exchange.set(contextOutside, scope.context)
  for (const source of sources) scope.context = { ...scope.context, ...recall(exchange, source) }
}

/** For a guard that is listed again: its values come back into the context, and its check does not run. */
export function repeatStep(guard: GuardDefinition): ChainStep {
  return guardStep(guard.name, (exchange) => recall(exchange, guard), { label: undefined })
}

/** Remembers the context of the file at a path, for the guards that are `at` it. */
export function rememberContextStep(path: string): ChainStep {
  const run = (exchange: Exchange): void => remember(exchange, path, exchange.scope.context)
  return guardStep(path, run, { label: undefined })
}
