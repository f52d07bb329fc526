// What a route's guards and limits say of who gets through.
import type { ChainStep } from '../core/contracts.ts'
import { isGuard } from '../core/guards/definition.ts'
import type { Listed } from './listing.ts'
import type { Requirement, SecuritySchemes } from './security.ts'

export interface Access {
  /** The operation's `security`, unless the document's holds for it. */
  security: Requirement[] | undefined
  /** The statuses with which a caller may be turned away. */
  refusals: Set<number>
}

/** `usual` is the document's own `security`. */
export function accessOf(
  listed: Listed,
  schemes: SecuritySchemes,
  usual: Requirement[] | undefined,
): Access {
  const { rules, steps, label } = listed
  const stated = rules.security && schemes.require(rules.security, label)
  const isOpen = usual && rules.public === true && !steps.some(({ guard }) => guard)
  const security = stated ?? askedByGuards(listed, schemes, usual) ?? (isOpen ? [] : undefined)

  const refusals = new Set(steps.flatMap(refusalsOf))
  const required = security ?? usual ?? []
  if (required.length) refusals.add(401)
  if (required.some((each) => Object.values(each).flat().length)) refusals.add(403)
  return { security, refusals }
}

function askedByGuards(
  { steps, label }: Listed,
  schemes: SecuritySchemes,
  usual: Requirement[] | undefined,
): Requirement[] | undefined {
  // Middleware calls its scheme `bearer`. An app whose `security` has other schemes has named it itself.
  const isRenamed = usual?.length && !usual.some((each) => 'bearer' in each)
  const asked = steps.flatMap(({ guard }) =>
    guard?.security?.length && (isGuard(guard) || !isRenamed)
      ? [schemes.require(guard.security, `${label}, guard ${guard.name}`)]
      : [],
  )
  return asked.length ? asked.reduce(bothOf) : undefined
}

/** OpenAPI lists alternatives, so two lists that must both hold become every pair of them. */
function bothOf(first: Requirement[], second: Requirement[]): Requirement[] {
  const pairs = first.flatMap((one) => second.map((other) => together(one, other)))
  // A pair that asks for all that another does, and more, lets nobody else in.
  return pairs.filter(
    (pair, index) =>
      !pairs.some((other, at) => includes(pair, other) && (at < index || !includes(other, pair))),
  )
}

function together(one: Requirement, other: Requirement): Requirement {
  const names = Object.keys({ ...one, ...other })
  return Object.fromEntries(
    names.map((name) => [name, [...new Set([...(one[name] ?? []), ...(other[name] ?? [])])]]),
  )
}

function includes(whole: Requirement, part: Requirement): boolean {
  return Object.entries(part).every(
    ([name, scopes]) => name in whole && scopes.every((scope) => whole[name]?.includes(scope)),
  )
}

/** A guard's check is not run, so what it throws is judged by what the guard asks for. */
function refusalsOf({ guard, refusals }: ChainStep): readonly number[] {
  if (refusals || !guard) return refusals ?? []
  if (!guard.security?.length) return [403]
  // One that needs another guard asks for more than a caller's name.
  return isGuard(guard) && guard.needs.length ? [401, 403] : [401]
}
