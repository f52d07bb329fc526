import type { ChainStep, Endpoint, Exchange, StateKey } from '../contracts.ts'
import { guardStep } from '../steps.ts'

/** Set when one of Dunder's verifying middleware has let the request through. */
export const passedGuard: StateKey<true> = Symbol()

/** Whether a step is a guard that every request to its route meets. */
export function alwaysGuards({ guard, appliesTo }: ChainStep): boolean {
  return guard !== undefined && !appliesTo
}

export function unguardedMessage({ file, name }: Endpoint): string {
  return `${file}: ${name}() has no guard, and the app has requireGuards. Give it a guard, or put public: true in its rules.`
}

/** Stands first in a chain that has no guard of its own. A guard in `app.use` may still have run. */
export function requireGuardStep(endpoint: Endpoint): ChainStep {
  const run = (exchange: Exchange): void => {
    if (!exchange.get(passedGuard)) throw new TypeError(unguardedMessage(endpoint))
  }
  return guardStep('requireGuards', run)
}
