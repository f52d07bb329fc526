import type { ChainStep, ErrorHandler, Exchange } from '../../core/contracts.ts'
import { currentModule } from '../../core/services/module.ts'
import { guardStep } from '../../core/steps.ts'
import { errorFileHandler } from '../files/place.ts'
import type { Registry } from './group.ts'

/** Makes a module's services win for the rest of the chain. */
export async function moduleSteps(
  name: string | undefined,
  registry: Registry,
): Promise<ChainStep[]> {
  if (!name) return []
  const enter = await loadModule(name, registry)
  return [guardStep(`module ${name}`, enter)]
}

/** The handler of a module's `_error.ts`, if it has one. */
export function moduleErrorHandler(name: string, registry: Registry): ErrorHandler | undefined {
  const { error } = registry.modules[name] ?? {}
  return error && inModule(name, registry, errorFileHandler(error))
}

/** Gives an error handler its module's services. A 404 or a 405 has not entered the module. */
export function inModule(name: string, registry: Registry, handler: ErrorHandler): ErrorHandler {
  return async (error, exchange) => {
    const outer = exchange.get(currentModule)
    const enter = await loadModule(name, registry)
    enter(exchange)
    let answer: unknown
    try {
      answer = await handler(error, exchange)
      return answer
    } finally {
      // An answer may be a view, which is rendered later and in the module.
      if (answer === undefined) exchange.set(currentModule, outer)
    }
  }
}

async function loadModule(
  name: string,
  { modules }: Registry,
): Promise<(exchange: Exchange) => void> {
  const module = { name, services: (await modules[name]?.services?.load())?.default }
  return (exchange) => exchange.set(currentModule, module)
}
