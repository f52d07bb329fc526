import type { Endpoint } from '../app/route.ts'
import type { Listed } from './listing.ts'
import { claimName, pascalCase } from './names.ts'
import type { Warn } from './types.ts'

/** A unique id for each operation. Those that routes ask for are given out before any is made up. */
export function operationIds(operations: Listed[], warn: Warn): Map<Listed, string> {
  const owners = new Map<string, Listed>()
  // Of a route's forms, the one with no optional segments is the likeliest to be called.
  for (const listed of operations.toSorted((a, b) => a.parameters.length - b.parameters.length)) {
    const { operationId } = listed.rules
    if (operationId && !owners.has(operationId)) owners.set(operationId, listed)
  }
  const taken = new Set(owners.keys())

  const idOf = (listed: Listed): string => {
    const { rules, verb, path, endpoint, label } = listed
    const { operationId } = rules
    const owner = operationId && owners.get(operationId)
    if (owner && owner === listed) return operationId
    const words = decodeURIComponent(path).replaceAll('{', ' by ')
    const id = claimName(verb.toLowerCase() + (pascalCase(words) || 'Root'), taken)
    if (owner && !isSameHandler(owner.endpoint, endpoint)) {
      warn(`${label} is called ${id}: the operationId ${operationId} belongs to ${owner.label}.`)
    }
    return id
  }
  return new Map(operations.map((listed) => [listed, idOf(listed)]))
}

/** One handler with several methods, forms or aliases has one id to offer, and has made no mistake. */
function isSameHandler(a: Endpoint, b: Endpoint): boolean {
  return a === b || (a.label === b.label && !a.label.endsWith(' function()'))
}
