import type { Exchange } from '../../core/contracts.ts'
import { verbs } from '../../core/verbs.ts'
import { readCaptures, type Values } from '../../match/patterns/read.ts'
import type { Group, RouteDeclaration } from './group.ts'
import type { DeclaredRoute } from './load-route.ts'

/** A declared route, as the table holds it. */
export interface Candidate {
  declaration: RouteDeclaration
  group: Group
  /** Its place in the order of declaration. */
  order: number
  /** Once loaded, if it is the same for every request. */
  route: DeclaredRoute | undefined
  /** Otherwise, by the route files that a request's path lies below. */
  routes: Map<string, DeclaredRoute> | undefined
}

export function candidateOf(declaration: RouteDeclaration, group: Group, order: number): Candidate {
  return { declaration, group, order, route: undefined, routes: undefined }
}

/** Narrows a search to some of the routes. */
export type Filter = (candidate: Candidate) => boolean

/** What a candidate takes from the request, if its expressions and conditions all hold. */
export function valuesFor(
  { declaration, group }: Candidate,
  exchange: Exchange,
): Values | undefined {
  const values = readCaptures(
    declaration.pattern,
    exchange.lookup.captures,
    group.place.wildcards.length,
  )
  if (values && (!declaration.applies || declaration.applies(exchange))) return values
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
