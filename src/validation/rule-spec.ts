import type { Definition } from './definition.ts'

declare const traits: unique symbol

/** One rule with its arguments, as a builder returns it. `Traits` is what it adds to the type. */
export class RuleSpec<Traits = never> {
  declare readonly [traits]: Traits
  readonly name: string
  readonly args: readonly unknown[]
  readonly message: string | undefined
  /** Set for a user's own rule, which no table lists. */
  readonly '~definition': Definition | undefined

  constructor(name: string, args: readonly unknown[], message?: string, definition?: Definition) {
    this.name = name
    this.args = args
    this.message = message
    this['~definition'] = definition
  }
}
