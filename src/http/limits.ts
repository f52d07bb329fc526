import { BadRequestError, ContentTooLargeError, type HttpError } from './errors.ts'

/** Bounds on what a request may send. */
export interface Limits {
  /** Bytes in the body. Default 10 MiB. */
  bodySize: number
  /** Levels of nesting in JSON, a form or the query. Default 32. */
  depth: number
  /** Fields in a form or the query, files included. Default 1,000. */
  fields: number
  /** Files in a form. Default 100. */
  files: number
  /**
   * The largest index in a list with gaps, such as `lines[7]` alone. Past it, the numbers are the
   * keys of an object. Default 1,000. All gaps may total 100 times this.
   */
  arrayIndex: number
  /**
   * Values in JSON. Strings, lists, objects and keys that do not repeat count as several, as they
   * take more memory. Default 1,000,000.
   */
  values?: number
  /** Bytes that `text()` reads of one streamed part. Default 10 MiB. */
  fieldSize?: number
}

export const defaultLimits: Required<Limits> = {
  bodySize: 10485760,
  depth: 32,
  fields: 1000,
  files: 100,
  arrayIndex: 1000,
  values: 1000000,
  fieldSize: 10485760,
}

/** Lays settings over `base`. A limit that is no number would let everything through, so it throws. */
export function mergeLimits(base: Limits, changes: Partial<Limits> = {}): Limits {
  for (const name in changes) {
    const value = changes[name as keyof Limits] as number
    if (!(name in base && value >= 0)) throw new RangeError(`Bad limit ${name}: ${value}`)
  }
  return { ...base, ...changes }
}

export function limitOf(limits: Limits, limit: keyof Limits): number {
  return limits[limit] ?? defaultLimits[limit]
}

export function limitExceeded(limits: Limits, limit: keyof Limits): HttpError {
  const Refusal = limit.endsWith('Size') ? ContentTooLargeError : BadRequestError
  return new Refusal(`The request is past the ${limit} limit of ${limitOf(limits, limit)}`, {
    code: 'limit_exceeded',
    members: { limit },
  })
}

/** Refuses the request if `amount` is past one of its limits. */
export function checkLimit(limits: Limits, limit: keyof Limits, amount: number): void {
  if (amount > limitOf(limits, limit)) throw limitExceeded(limits, limit)
}
