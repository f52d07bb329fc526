import type { Scope } from '../core/scope-types.ts'
import { type Definition, define } from './definition.ts'
import type { JsonSchema } from './json-schema.ts'
import { listOf, parameter } from './parameters.ts'
import type { RuleScope } from './rule-scope.ts'
import { RuleSpec } from './rule-spec.ts'
import { type Answer, toVerdict } from './rules/custom.ts'

/** What a rule of your own can see beside the value. */
export interface RuleContext {
  /** Its arguments, as text in either spelling: `multipleOf:5` and `multipleOf(5)` give `['5']`. */
  args: string[]
  /** The field's dotted path. */
  field: string
  /** The object that holds the field, as it was sent. */
  data: Readonly<Record<string, unknown>>
  /** Its `context` is optional so that you can make one of these from any scope. */
  scope: (Scope & Partial<Pick<RuleScope, 'context'>>) | undefined
}

/** The one that a validator makes. */
interface GivenContext extends RuleContext {
  scope: RuleScope | undefined
}

interface RuleDescription<Name extends string> {
  name: Name
  /** Gives `true` to pass, and `false` or a message to fail. It may be async. */
  check(value: unknown, context: GivenContext): Answer<boolean | string>
  /** May use `{field}`, `{rule}` and `{args}`. */
  message?: string
  /** What the rule adds to its field's JSON Schema. */
  schema?: JsonSchema | ((args: string[]) => JsonSchema)
}

/** A rule of your own. Call it as a builder, or list it in the `rules` option to use in strings. */
export interface NamedRule<Name extends string = string> {
  (...args: (string | number | boolean)[]): RuleSpec
  readonly ruleName: Name
  readonly '~definition': Definition
}

/**
 * Makes a named rule.
 *
 * @example
 * const even = defineRule({
 *   name: 'even',
 *   check: (value) => Number(value) % 2 === 0,
 *   message: '{field} must be even',
 * })
 * validator({ seats: 'integer|even', rows: ['integer', even()] }, { rules: [even] })
 */
export function defineRule<const Name extends string>(
  description: RuleDescription<Name>,
): NamedRule<Name> {
  const { name, check, message, schema } = description
  if (!/^[a-z]\w*$/i.test(name)) throw new TypeError(`The rule name "${name}" must be one word`)
  if (typeof check !== 'function') throw new TypeError(`The rule ${name} needs a check function`)
  const parameters = [listOf(parameter('args', 'a value', String), 0)] as const
  const definition = define({ kind: 'any', standard: message }, parameters, ([args]) => ({
    inspect(value, visit) {
      const { path, siblings: data, run } = visit
      const answer = check(value, { args, field: path.join('.'), data, scope: run.scope })
      // A check that forgets to return must not pass.
      return toVerdict(answer, visit, (awaited) => awaited === true)
    },
    schema: typeof schema === 'function' ? schema(args) : schema,
  }))
  const build = (...args: unknown[]): RuleSpec => new RuleSpec(name, [args], undefined, definition)
  return Object.assign(build, { ruleName: name, '~definition': definition })
}
