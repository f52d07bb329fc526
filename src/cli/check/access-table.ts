import type { AppState, Endpoint } from '../../core/contracts.ts'
import { type Verb, verbs } from '../../core/verbs.ts'
import { accessSteps } from '../../routing/access.ts'
import type { CatalogueEntry } from '../../routing/catalogue.ts'

/** Which guards a request meets, in order; or else whether the method is open on purpose. */
export function accessOf(app: AppState, entry: CatalogueEntry, verb: Verb): string {
  const names = accessSteps(app, entry, verb).flatMap(({ guard }) => guard?.name ?? [])
  if (names.length) return names.join(', ')
  return (entry.endpoints.get(verb) as Endpoint).rules?.public ? 'public' : 'public (unmarked)'
}

/**
 * One line for each method and path, by path and then by method. The paths are not padded, so that a
 * new route changes no other line of a committed table.
 */
export function accessTable(app: AppState, entries: CatalogueEntry[]): string[] {
  return entries
    .flatMap((entry) => [...entry.endpoints.keys()].map((verb) => ({ entry, verb })))
    .sort(
      (a, b) =>
        compare(a.entry.pattern, b.entry.pattern) || verbs.indexOf(a.verb) - verbs.indexOf(b.verb),
    )
    .map(({ entry, verb }) => `${verb.padEnd(7)} ${entry.pattern}  ${accessOf(app, entry, verb)}`)
}

/** By code unit, which is the same in every locale. */
function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b)
}
