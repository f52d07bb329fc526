import { causeOfBadNumber } from './causes.ts'
import type { Check, FieldSetup, Presence } from './definition.ts'
import { type Kind, kinds, type Reader } from './kinds.ts'
import { readArguments } from './parameters.ts'
import { type ParsedRule, parseRules } from './parse-rules.ts'
import type { ValidatorOptions } from './validator-options.ts'
import type { Wording } from './wording.ts'

/** A check with the words for its failure. */
export interface Step extends Check {
  wording: Wording
}

/** What a field's rules add up to. */
export interface Plan {
  kind: Kind
  read: Reader
  /** The words for a value that cannot be read as the kind. */
  mismatch: Wording
  steps: Step[]
  presence: Presence
}

/** A mistake in the rules, which already names its field. */
class RuleError extends TypeError {
  constructor(field: string, problem: string) {
    super(`Bad rules for ${field}: ${problem}`)
  }
}

export function planField(
  given: unknown,
  name: string,
  options: ValidatorOptions,
  compile: FieldSetup['compile'],
): Plan {
  const rules = withFieldName(name, '', () => withTextMeanings(parseRules(given, options)))
  const has = (...keys: string[]): boolean => rules.some(({ key }) => keys.includes(key))
  const kind = withFieldName(name, '', () => kindOf(rules, has('string')))
  const ofKind = rules.filter(({ definition }) => definition.kind === kind)
  const read = ofKind.find(({ definition }) => definition.read)?.definition.read ?? kinds[kind].read
  const setup = { name, kind, has, read, options, compile }
  const steps = rules.map((rule) =>
    withFieldName(name, `${rule.name}: `, () => stepOf(rule, setup)),
  )

  const presence = Object.assign({}, ...steps.map((step) => step.presence))
  // The rule that says what type the field has also words the error for a value of another type.
  const typeRule =
    ofKind.find(({ key, definition }) => key === 'string' || !definition.loose) ?? ofKind[0]
  const wording = typeRule && steps[rules.indexOf(typeRule)]?.wording
  // "Must be an integer" suits a value of the wrong kind. "Must be at least 3" does not.
  const key = wording && !typeRule.definition.loose ? wording.key : kinds[kind].message
  return { kind, read, mismatch: { ...(wording ?? { rule: key }), key }, steps, presence }
}

/** `string|min:8` counts characters. `string|decimal:2|min:8` is still about the number. */
function withTextMeanings(rules: ParsedRule[]): ParsedRule[] {
  const spellsNumber = rules.some(
    ({ key, definition }) =>
      key === 'digit' || (definition.kind === 'number' && !definition.forText),
  )
  if (spellsNumber || !rules.some(({ key }) => key === 'string')) return rules
  return rules.map((rule) => ({ ...rule, definition: rule.definition.forText ?? rule.definition }))
}

/** The one kind that suits every rule. Only text and numbers mix, as in `digit|min:1`. */
function kindOf(rules: ParsedRule[], keepsText: boolean): Kind {
  const typed = rules.filter(({ definition }) => definition.kind !== 'any')
  const lead = typed.find(({ definition }) => definition.kind === 'number') ?? typed[0]
  if (!lead) return 'any'
  const { kind } = lead.definition
  for (const { name, definition } of typed) {
    const suitsNumber = definition.kind === 'text' && definition.loose
    if (definition.kind === kind || (kind === 'number' && suitsNumber)) continue
    const hint = /^m(in|ax)$/.test(lead.name) ? `; try ${lead.name}Length or ${lead.name}Size` : ''
    throw new TypeError(
      `${lead.name} is for ${kind} values and ${name} for ${definition.kind} values${hint}`,
    )
  }
  return keepsText ? 'text' : kind
}

function stepOf({ name, key, definition, args, message }: ParsedRule, field: FieldSetup): Step {
  const { parameters, standard } = definition
  const values = readArguments(args, parameters)
  const check = adaptToKind(definition.make(values, field), definition.kind, field.kind)
  const wording = {
    rule: name,
    key: check.message ?? key,
    custom: message,
    standard,
    values: Object.fromEntries(parameters.map(({ name }, index) => [name, values[index]])),
  }
  // Steps of one shape keep the engine's property reads fast.
  const { test, convert, inspect, stops, always, allowsBlank, schema, presence } = check
  return { test, convert, inspect, stops, always, allowsBlank, schema, presence, wording }
}

/** Lets a check of text see a number as it was written, and a check of numbers see text. */
function adaptToKind(check: Check, wanted: Kind, held: Kind): Check {
  if (wanted === 'any' || wanted === held) return check
  const view = wanted === 'text' ? String : kinds.number.read
  const test: Check['test'] = (_, sent, run) => {
    const value = view(sent)
    if (value === undefined) return causeOfBadNumber(sent) ?? 'numeric'
    return check.test?.(value, sent, run) ?? true
  }
  return { ...check, test, convert: undefined, schema: undefined }
}

/** Runs `work`, and puts the name of the field in front of any error that it throws. */
function withFieldName<Result>(field: string, prefix: string, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (error instanceof RuleError) throw error
    throw new RuleError(field, prefix + (error as Error).message)
  }
}
