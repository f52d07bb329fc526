import type { NamedRule } from './define-rule.ts'
import type { Definition } from './definition.ts'
import { kinds } from './kinds.ts'
import { splitArguments } from './parameters.ts'
import { Rule } from './rule.ts'
import { RuleSpec } from './rule-spec.ts'
import { closure, schema } from './rules/custom.ts'
import { builtInRule, unknownRule } from './rules/table.ts'
import type { ValidatorOptions } from './validator-options.ts'

/** A rule in either spelling, with its definition found and its arguments still unchecked. */
export interface ParsedRule {
  /** The name as it was written. */
  name: string
  /** The name that its aliases share. */
  key: string
  definition: Definition
  args: readonly unknown[]
  message?: string | undefined
}

/** Flattens whatever was given for a field into one list of rules. */
export function parseRules(given: unknown, options: ValidatorOptions): ParsedRule[] {
  // With no other rule to say whether the field may be absent, the closure decides that too.
  const isAlone = typeof given === 'function'
  return [given]
    .flat(Number.POSITIVE_INFINITY)
    .flatMap((item) =>
      typeof item === 'string'
        ? splitRules(item).map((rule) => parseString(rule, options))
        : parseSpec(toSpec(item, isAlone)),
    )
}

function toSpec(item: unknown, isAlone: boolean): RuleSpec<unknown> {
  if (item instanceof RuleSpec) return item
  if ('~standard' in Object(item)) return new RuleSpec('schema', [item], undefined, schema)
  if (kinds.object.read(item)) return new RuleSpec('object', [item])
  if (typeof item !== 'function') throw new TypeError(`${String(item)} is not a rule`)
  const builder = Object.entries(Rule).find(([, build]) => build === item)?.[0]
  const uncalled = builder ? `Rule.${builder}` : (item as Partial<NamedRule>).ruleName
  if (uncalled) throw new TypeError(`${uncalled} is a builder; call it: ${uncalled}()`)
  return new RuleSpec('closure', [item, isAlone], undefined, closure)
}

/** A pattern may hold pipes, so `regex:` takes the rest of the string. */
function splitRules(written: string): string[] {
  const start = written.search(/(?<=^|\|)\s*regex:/)
  const head = start < 0 ? written : written.slice(0, start)
  const rules = [...head.split('|'), written.slice(head.length)]
  return rules.map((rule) => rule.trim()).filter(Boolean)
}

function parseString(written: string, { rules = [] }: ValidatorOptions): ParsedRule {
  const [, name = '', argument] = /^([^:]*)(?::(.*))?$/s.exec(written) ?? []
  const userRule = rules.find(({ ruleName }) => ruleName === name)
  const found = userRule
    ? { key: name, definition: userRule['~definition'] }
    : builtInRule(name, 'string')
  if (!found) throw unknownRule(name, rules)
  if (!userRule && name === 'each')
    throw new TypeError('a string cannot hold the rules of items; use Rule.each')
  const args = argument === undefined ? [] : splitArguments(argument, found.definition.parameters)
  return { name, ...found, args }
}

function parseSpec({
  name,
  args,
  message,
  '~definition': definition,
}: RuleSpec<unknown>): ParsedRule {
  const found = definition ? { key: name, definition } : builtInRule(name, 'builder')
  if (!found) throw unknownRule(name)
  if (message !== undefined && typeof message !== 'string') {
    throw new TypeError(`the message of ${name} must be text; check the order of its arguments`)
  }
  return { name, ...found, args, message }
}
