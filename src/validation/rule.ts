import { conditionBuilders } from './builders/conditions.ts'
import { containerBuilders } from './builders/containers.ts'
import { numberBuilders } from './builders/numbers.ts'
import { textBuilders } from './builders/text.ts'
import type { NamedRule } from './define-rule.ts'
import { RuleSpec } from './rule-spec.ts'
import { builtInRule, unknownRule } from './rules/table.ts'
import type { KeyOf, NamedTraits } from './types/strings.ts'

/**
 * The rules as functions. Most take a message last, which may use `{field}` and `{rule}`.
 *
 * @example
 * validator({ name: [Rule.required('Tell us your name'), Rule.maxLength(80)] })
 */
export const Rule = {
  ...conditionBuilders,
  ...textBuilders,
  ...numberBuilders,
  ...containerBuilders,

  /**
   * A built-in rule by name, with the arguments its builder takes, or one of yours with a message.
   *
   * @example
   * Rule.for('minLength', [8], '{field} is too short')
   */
  for<const Name extends string = never>(
    rule: Name | NamedRule,
    args?: readonly unknown[] | null,
    message?: string,
  ): RuleSpec<NamedTraits<KeyOf<Name>>> {
    const given = args ?? []
    if (typeof rule === 'function') {
      return new RuleSpec(rule.ruleName, [given], message, rule['~definition'])
    }
    const found = builtInRule(rule, 'builder')
    if (!found) throw unknownRule(rule)
    // `['a', 'b']` is as natural for a rule that takes a list as `[['a', 'b']]`.
    const takesList = found.definition.parameters[0]?.rest === 'list'
    const isBareList = takesList && given.length > 0 && !Array.isArray(given[0])
    return new RuleSpec(rule, isBareList ? [given] : given, message)
  },

  /** Whether a built-in rule has this name or alias. */
  isRule: (name: string): boolean => builtInRule(name, 'builder') !== undefined,
}
