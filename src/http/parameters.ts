import { BadRequestError } from './errors.ts'
import type { Fields } from './form.ts'
import type { HttpRequest } from './request.ts'

/** Questions about which parameters a request has, in its query and body together. */
export interface RequestParameters {
  readonly all: Fields
  readonly count: number
  /** Whether every one of these was sent. */
  contains(...names: string[]): boolean
  /** Whether these, and no others, were sent. */
  only(...names: string[]): boolean
  /** Whether none of these was sent. */
  lacks(...names: string[]): boolean
  /** These parameters, or a 400 that names the missing ones. */
  require<Name extends string>(...names: Name[]): Record<Name, unknown>
}

/**
 * Reads a request's parameters for checks that need no schema.
 *
 * @example
 * const { email, password } = (await parameters(request)).require('email', 'password')
 */
export async function parameters(request: HttpRequest): Promise<RequestParameters> {
  const all = await request.all()
  const count = Object.keys(all).length
  const has = (name: string): boolean => Object.hasOwn(all, name)
  return {
    all,
    count,
    contains: (...names) => names.every(has),
    only: (...names) => names.every(has) && new Set(names).size === count,
    lacks: (...names) => !names.some(has),
    require<Name extends string>(...names: Name[]): Record<Name, unknown> {
      const missing = names.filter((name) => !has(name))
      if (missing.length) {
        throw new BadRequestError(`Missing parameters: ${missing.join(', ')}`, {
          code: 'parameters_missing',
          members: { missing },
        })
      }
      return Object.fromEntries(names.map((name) => [name, all[name]])) as Record<Name, unknown>
    },
  }
}
