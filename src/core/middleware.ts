import type { MiddlewareHandler } from 'hono'
import type { ChainStep } from './contracts.ts'
import { isGuard } from './guards/definition.ts'
import { honoMiddlewareStep } from './hono/handler-step.ts'
import { createStep } from './steps.ts'

const ownStep: unique symbol = Symbol()

type Dressed = MiddlewareHandler & { [ownStep]?: ChainStep }

/**
 * Gives Hono middleware a step that does the same. Dunder's chain runs the step, which needs no Hono
 * context and no promise; a plain Hono app, or middleware that wraps this, calls the function.
 */
export function withOwnStep(
  name: string,
  middleware: MiddlewareHandler,
  step: ChainStep,
): MiddlewareHandler {
  Object.defineProperty(middleware, 'name', { value: name })
  return Object.assign(middleware, { [ownStep]: step })
}

export function ownStepOf(middleware: unknown): ChainStep | undefined {
  return (middleware as Dressed | undefined)?.[ownStep]
}

/** The step for middleware that a file lists. */
export function middlewareStep(middleware: MiddlewareHandler, file: string): ChainStep {
  if (typeof middleware !== 'function') {
    const remedy = isGuard(middleware) ? '. List a guard in guards.' : ''
    throw new TypeError(`${file}: use takes Hono middleware${remedy}`)
  }
  const label = `${file} middleware ${middleware.name}`.trim()
  const step = ownStepOf(middleware) ?? honoMiddlewareStep(middleware, label)
  return createStep({ ...step, label, listed: { middleware, file } })
}
