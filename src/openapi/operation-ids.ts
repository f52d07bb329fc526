import type { Endpoint } from '../core/contracts.ts'
import type { Listed } from './listing.ts'
import { claimName, pascalCase } from './names.ts'
import type { Warn } from './types.ts'

/** A unique id for each operation. Those that routes ask for are given out before any is made up. */
export function operationIds(operations: Listed[], warn: Warn): Map<Listed, string> {
  const owners = new Map<string, Listed>()
  for (const listed of operations) {
    const { operationId } = listed.rules
    const owner = operationId && owners.get(operationId)
    // Of one handler's forms, that without its optional segments is the likeliest to be called.
    const isPlainer =
      owner &&
      isSameHandler(owner.endpoint, listed.endpoint) &&
      listed.parameters.length < owner.parameters.length
    if (operationId && (!owner || isPlainer)) owners.set(operationId, listed)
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
  return a === b || (a.file === b.file && a.name === b.name && a.name !== 'function')
}
