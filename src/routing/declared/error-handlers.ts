import type { ErrorHandler } from '../../core/contracts.ts'
import type { HttpError } from '../../http/errors.ts'
import type { Pattern } from '../../match/patterns/parse.ts'
import type { Group } from './group.ts'
import { inModule } from './modules.ts'
import type { ErrorOptions } from './router-types.ts'
import { valuesOf } from './scoped.ts'
import { loadTarget } from './targets.ts'

/** A group's `onError` handlers, those with the most specific pattern first. */
export function groupErrorHandlers(group: Group): ErrorHandler[] {
  return group.onError
    .toSorted((a, b) => specificity(b.pattern) - specificity(a.pattern))
    .map((scoped) => async (error, exchange) => {
      const { target, errors } = scoped.what
      if (!valuesOf(scoped, group, exchange) || !isOneOf(errors, error)) return undefined
      const { call, owner } = await loadTarget(target, group)
      const handler: ErrorHandler = () => call(exchange, error, exchange.scope)
      return (owner?.module ? inModule(owner.module, group.registry, handler) : handler)(
        error,
        exchange,
      )
    })
}

/** Puts each group's handlers among the `_error` files', just before those at and above its prefix. */
export function withGroupHandlers(files: readonly ErrorHandler[], groups: Group[]): ErrorHandler[] {
  const remaining = [...files]
  const nearer = groups.flatMap((group) => [
    ...remaining.splice(0, remaining.length - group.place.errorHandlers.length),
    ...groupErrorHandlers(group),
  ])
  return [...nearer, ...remaining]
}

/** More names count for more, and at a tie a pattern that ends in `(:root)` counts for less. */
function specificity({ segments, wildcards }: Pattern): number {
  const takesAll = wildcards.at(-1)?.template?.length === 0
  return (segments.length - wildcards.length) * 2 - Number(takesAll)
}

function isOneOf(kinds: ErrorOptions['errors'], error: HttpError): boolean {
  const matches = (kind: NonNullable<typeof kinds>[number]): boolean =>
    typeof kind === 'function'
      ? error instanceof kind || error.cause instanceof kind
      : kind === error.status || kind === error.code
  return kinds?.some(matches) ?? true
}
