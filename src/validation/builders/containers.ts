import { RuleSpec } from '../rule-spec.ts'
import { eachOrOne } from '../rules/containers.ts'
import type { FieldRules, Shape } from '../types/infer.ts'
import type { Fields, Is, Items } from '../types/traits.ts'

type Keyed = RuleSpec<Is<'object'>>
type Upload = RuleSpec<Is<'file'>>

export interface EachOptions {
  /** Takes a lone value as a list of one, which is how a form sends one ticked box or file. */
  single?: boolean
  message?: string
}

export const containerBuilders = {
  /** A list, or JSON text of one. */
  isArray: (message?: string): RuleSpec<Is<'list'>> => new RuleSpec('array', [], message),
  /**
   * A list whose items all follow `rules`. An item is required unless they say otherwise.
   *
   * @example
   * lines: ['required', Rule.each({ sku: 'required|slug', quantity: 'required|integer|min:1' })]
   */
  each: <const Rules extends FieldRules>(
    rules: Rules,
    { single, message }: EachOptions = {},
  ): RuleSpec<Items<Rules>> =>
    new RuleSpec('each', [rules], message, single ? eachOrOne : undefined),
  /** An object with these fields. A plain object of rules means the same, with no message. */
  object: <const Rules extends Shape>(fields: Rules, message?: string): RuleSpec<Fields<Rules>> =>
    new RuleSpec('object', [fields], message),
  /** An object with at least one of these keys. */
  keyExists: (keys: readonly string[], message?: string): Keyed =>
    new RuleSpec('keyExists', [keys], message),
  /** An object with all of these keys and, if `strict`, no others. */
  keysExists: (keys: readonly string[], strict?: boolean, message?: string): Keyed =>
    new RuleSpec('keysExists', [keys, strict], message),

  /** An upload. */
  file: (message?: string): Upload => new RuleSpec('file', [], message),
  /** An upload whose content is of one of these MIME types. It needs the `detectType` option. */
  fileType: (types: readonly string[], message?: string): Upload =>
    new RuleSpec('fileType', [types], message),
  /** An upload whose name, which the client chose, has one of these extensions. */
  extension: (extensions: readonly string[], message?: string): Upload =>
    new RuleSpec('extension', [extensions], message),
}
