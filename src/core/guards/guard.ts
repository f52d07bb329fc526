import { refuseUnknown } from '../../primitives/known-keys.ts'
import type { AddedBy, ContextOf, Merge, ParamsOf, RoutePath } from '../context-types.ts'
import type { SecurityRequirement } from '../route-description.ts'
import type { Scope } from '../scope-types.ts'
import { checkedGuards, type GuardDefinition } from './definition.ts'
import type { Guard, PathsOf, ValuesOf } from './guard-types.ts'

/** The argument of a guard's `check`. */
export interface GuardScope<Needs extends Guard = never, At = never> extends Scope<ParamsOf<At>> {
  /** The context of the path in `at`, and the values of the guards in `needs`. */
  readonly context: Merge<ContextOf<At>, ValuesOf<Needs>>
}

// biome-ignore lint/suspicious/noConfusingVoidType: a check that only throws has this return type
type Verdict = object | null | undefined | void

interface GuardOptions<Name, Needs extends Guard, At, Result> {
  /** What the access table, traces and errors call it. */
  name: Name
  /** The credentials that it asks for, any one of which will do. They go into the OpenAPI document. */
  security?: readonly SecurityRequirement[]
  /** Guards that run first. Their values are in `context`. */
  needs?: readonly Needs[]
  /** The route file whose context it reads. It runs once that file's `enter()` has. */
  at?: At
  /** Throws or returns a `Response` to refuse. An object that it returns joins the context. */
  check(scope: GuardScope<NoInfer<Needs>, NoInfer<At>>): Result
}

const optionNames = ['name', 'security', 'needs', 'at', 'check']

/**
 * Makes a guard: a named check that refuses a request or adds typed values to its context. List it
 * in a class's `static guards`, or in the `guards` of one method.
 *
 * @example
 * export const signedIn = guard({
 *   name: 'signed-in',
 *   security: ['bearer'],
 *   async check(scope) { return { user: await jwt.authenticate(scope) } },
 * })
 */
export function guard<
  const Name extends string,
  Result extends Verdict | PromiseLike<Verdict>,
  Needs extends Guard = never,
  At extends RoutePath = never,
>(
  options: GuardOptions<Name, Needs, At, Result>,
): Guard<Name, Merge<ValuesOf<Needs>, AddedBy<Result>>, At | PathsOf<Needs>> {
  const { name, security, at, check } = options
  // The access table separates names with commas, and gives each route one line.
  if (typeof name !== 'string' || !/^[^\s,](?:[^\p{Cc},]*[^\s,])?$/u.test(name))
    throw new TypeError(`A guard needs a name without commas, such as 'signed-in', not ${name}`)
  const what = `The guard ${name}`
  refuseUnknown(what, options, optionNames)
  if (typeof check !== 'function') throw new TypeError(`${what} needs a check function.`)
  if ('at' in options && !/^\//.test(`${at}`))
    throw new TypeError(`${what} has at: ${at}. Give a route file's path, such as '/companies/__'.`)
  if (security !== undefined && !Array.isArray(security))
    throw new TypeError(`${what} must list its security, as in ['bearer'].`)

  const needs = 'needs' in options ? checkedGuards(options.needs, `${what}: needs`) : []
  const definition: GuardDefinition = { isGuard: true, name, security, needs, at, check }
  return Object.freeze(definition) as never
}
