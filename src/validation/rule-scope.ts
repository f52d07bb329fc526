import type { Scope } from '../core/scope-types.ts'

/**
 * What `enter()` and guards returned, as a rule sees it. Any route may use a validator, so each
 * member is `unknown` until you declare it.
 *
 * @example
 * declare module 'dunder/validation' {
 *   interface ScopeContext { user?: { id: number } }
 * }
 */
export interface ScopeContext {
  readonly [name: string]: unknown
}

/** The request in hand, as a rule gets it. */
export interface RuleScope extends Scope {
  readonly context: ScopeContext
}
