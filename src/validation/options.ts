import type { Scope } from '../core/scope-types.ts'
import type { Awaitable } from '../primitives/awaitable.ts'
import type { Database } from './database.ts'
import type { Messages } from './messages.ts'

/** Bounds on the work that one input can cause. */
export interface ValidationLimits {
  /** Errors reported before checking stops. Default 100. */
  errors: number
  /** Items checked by `Rule.each`, over all the lists of an input. Default 100,000. */
  items: number
  /** Look-ups made by `unique` and `exists`. Default 100. */
  queries: number
}

/** The options of a validator that its rules and its runs can read. */
export interface Options {
  /** Refuses undeclared fields, at every level, where they would be dropped. */
  strict?: boolean
  /** Replaces messages, by `rule` or `field.rule`. A function can choose them by language. */
  messages?: Messages | ((scope: Scope | undefined) => Messages | undefined)
  /** What `{field}` stands for, by field: `{ dob: 'Date of birth', 'lines.*.sku': 'SKU' }`. */
  labels?: Readonly<Record<string, string>>
  limits?: Partial<ValidationLimits>
  /** For `unique` and `exists`. */
  database?: Database | ((scope: Scope) => Awaitable<Database>)
  /** For `csrf`: what `createCsrf` from `dunder/auth` returns. */
  csrf?: { verify(token: string, scope: Scope): Promise<boolean> }
  /** For `fileType`: `detectType`. Passing it in keeps its signatures out of other bundles. */
  detectType?: (file: Blob) => Promise<{ mime: string } | undefined>
  /** For `path:readable` and `path:writable`: `canAccess` from `dunder/fs`. */
  canAccess?: (path: string, access: 'readable' | 'writable') => Promise<boolean>
}

const defaultLimits: ValidationLimits = { errors: 100, items: 100_000, queries: 100 }

export function limitsOf({ limits = {} }: Options): ValidationLimits {
  for (const [name, value] of Object.entries(limits)) {
    if (!(Object.hasOwn(defaultLimits, name) && value >= 1)) {
      throw new RangeError(`limits.${name} is ${value}: set errors, items or queries to 1 or more`)
    }
  }
  return { ...defaultLimits, ...limits }
}

/** An option that a rule cannot work without. `source` says where to get it. */
export function requireOption<Key extends keyof Options>(
  options: Options,
  key: Key,
  source: string,
): NonNullable<Options[Key]> {
  const option = options[key]
  if (!option) throw new TypeError(`it needs the validator's ${key} option; pass ${source}`)
  return option
}
