import type { GuardFacts } from '../contracts.ts'
import type { Scope } from '../scope-types.ts'

/** A guard as the core sees it. */
export interface GuardDefinition extends GuardFacts {
  readonly isGuard: true
  readonly needs: readonly GuardDefinition[]
  readonly at: string | undefined
  check(scope: Scope): unknown
}

export function isGuard(value: unknown): value is GuardDefinition {
  return (value as Partial<GuardDefinition> | undefined)?.isGuard === true
}

/** The guards of a list that the app wrote. `where` names the list, for the error if it holds anything else. */
export function checkedGuards(list: unknown, where: string): GuardDefinition[] {
  if (!Array.isArray(list)) throw new TypeError(`${where} must be a list, as in [signedIn].`)
  return Array.from(list, (each: unknown) => {
    if (isGuard(each)) return each
    throw new TypeError(
      typeof each === 'function'
        ? `${where} holds a function. Make a guard of it with guard({ name, check }), or list Hono middleware in use.`
        : `${where} holds ${each}, not a guard. Check the name, and that its file does not import this one.`,
    )
  })
}
