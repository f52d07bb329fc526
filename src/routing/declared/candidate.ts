import type { Exchange } from '../../core/contracts.ts'
import { verbs } from '../../core/verbs.ts'
import { isHostAmong } from '../../match/host-names.ts'
import { readCaptures, type Values } from '../../match/patterns/read.ts'
import type { Group, RouteDeclaration } from './group.ts'
import type { DeclaredRoute } from './load-route.ts'
import type { RouteOptions } from './router-types.ts'

/** A declared route, as the table holds it. */
export interface Candidate {
  declaration: RouteDeclaration
  group: Group
  /** Its place in the order of declaration. */
  order: number
  applies: ((exchange: Exchange) => boolean) | undefined
  route: DeclaredRoute | undefined
}

export function candidateOf(declaration: RouteDeclaration, group: Group, order: number): Candidate {
  return { declaration, group, order, applies: conditionOf(declaration.options), route: undefined }
}

/** What a candidate takes from the request, if its expressions and conditions all hold. */
export function valuesFor(
  { declaration, group, applies }: Candidate,
  exchange: Exchange,
): Values | undefined {
  const values = readCaptures(
    declaration.pattern,
    exchange.lookup.captures,
    group.place.wildcards.length,
  )
  if (values && (!applies || applies(exchange))) return values
  exchange.lookup.trace?.push(
    `${declaration.pattern.text} does not take ${values ? 'this request' : 'these values'}`,
  )
  return undefined
}

export function byMethod(candidates: Candidate[]): Map<string, Candidate[]> {
  const taking = (verb: string): Candidate[] =>
    candidates.filter(({ declaration }) => declaration.methods.some((method) => method === verb))
  const table = new Map<string, Candidate[]>(verbs.map((verb) => [verb, taking(verb)]))
  // A route for HEAD alone is meant to stand in for GET's. Otherwise HEAD goes where GET does.
  const headOnly = taking('HEAD').filter(({ declaration }) => !declaration.methods.includes('GET'))
  return table.set('HEAD', [...headOnly, ...taking('GET')])
}

function conditionOf({ domain, scheme, when }: RouteOptions): Candidate['applies'] {
  if (!domain && !scheme) return when && (({ scope }) => when(scope) === true)
  const domains = domain && [domain].flat()
  return ({ lookup: { canonicalOrigin }, scope }) => {
    // Judged where the site will send it, so that one redirect also corrects its path.
    const { hostname, protocol } = canonicalOrigin ? new URL(canonicalOrigin) : scope.request.url
    return (
      (!scheme || protocol === `${scheme}:`) &&
      (!domains || isHostAmong(hostname, domains)) &&
      (!when || when(scope) === true)
    )
  }
}
