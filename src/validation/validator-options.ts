import type { NamedRule } from './define-rule.ts'
import type { Options } from './options.ts'

/** The second argument of `validator`. Keep one object of these to share between validators. */
export interface ValidatorOptions<Name extends string = string> extends Options {
  /** Rules of your own, made by `defineRule`, for use in strings. */
  rules?: readonly NamedRule<Name>[]
}
