import type { Context } from 'hono'
import { exchangeOfContext } from '../core/guard-middleware.ts'
import type { Scope } from '../core/scope-types.ts'
import type { Bytes } from '../http/read-bytes.ts'
import type { Awaitable } from '../primitives/awaitable.ts'

/** A value, or a function that finds it for each request, as it must when it comes from `env`. */
export type Setting<Value> = Value | ((scope: Scope) => Awaitable<Value | undefined>)

/** The request in hand: a controller, a handler's argument, a command's, or a Hono context. */
export type Caller = Pick<Scope, 'env' | 'inject' | 'once'> | Context

type Secret = string | Uint8Array

/** One secret, or several while they are rotated: the first signs, and any verifies. */
export type Secrets = Secret | readonly (Secret | undefined)[]

export type Reader<Value> = (scope: Scope | undefined) => Promise<Value>

export function scopeOf(caller: Caller): Scope {
  return 'once' in caller ? (caller as Scope) : exchangeOfContext(caller).scope
}

/**
 * Makes the reader of a setting that must be there. `parse` checks a plain value at once, and a
 * function's each time, so that a variable that was never set refuses requests.
 */
export function required<Value, Parsed = Value>(
  name: string,
  setting: Setting<Value> | undefined,
  parse: (value: Value, name: string) => Parsed = (value) => value as unknown as Parsed,
): Reader<Parsed> {
  const check = (value: Value | undefined): Parsed => {
    if (value && (value as { length?: number }).length !== 0) return parse(value, name)
    throw new TypeError(`${name} is missing or empty. Set it, or the variable it is read from.`)
  }
  if (typeof setting !== 'function') {
    const parsed = check(setting)
    return async () => parsed
  }
  return async (scope) => {
    if (!scope) throw new TypeError(`${name} is a function, so pass the request's scope`)
    return check(await (setting as (scope: Scope) => Awaitable<Value | undefined>)(scope))
  }
}

/** Makes the reader of the secrets' bytes. A short secret can be guessed offline from any one token. */
export function requiredSecrets(
  name: string,
  setting: Setting<Secrets> | undefined,
  shortest: number,
): Reader<[Bytes, ...Bytes[]]> {
  const bytesOf = (secret: Secret | undefined): Bytes => {
    const bytes = typeof secret === 'string' ? new TextEncoder().encode(secret) : secret
    if (bytes instanceof Uint8Array && bytes.length >= shortest) return new Uint8Array(bytes)
    throw new TypeError(
      `${name} must be text or bytes, at least ${shortest} bytes long, or a list of such. Make one with: openssl rand -hex ${shortest}`,
    )
  }
  return required(name, setting, (secrets) => {
    const [current, ...older] = Array.isArray(secrets) ? secrets : [secrets]
    return [bytesOf(current), ...older.map(bytesOf)]
  })
}

/** Checks a span of time. */
export function seconds(name: string, value: number, least = 1): number {
  if (Number.isFinite(value) && value >= least) return value
  throw new RangeError(`${name} must be a number of seconds, ${least} or more, not ${value}`)
}
