import { builtInPlaceholders } from '../match/patterns/placeholders.ts'
import { kebabCase } from '../match/spelling.ts'
import { quoted } from './text.ts'
import type { OptionRule, OptionRules } from './types.ts'
import { UsageError } from './usage-error.ts'

/** An option's rule, checked, with the names it goes by. */
export interface Option extends OptionRule {
  type: string
  /** Its key in `options`. */
  key: string
  /** How it is typed: `--dry-run`. */
  flag: string
}

const types = ['string', 'boolean', 'int', 'number']

/** Checks a command's options, or throws a `TypeError` that names the one at fault. */
export function listOptions(rules: OptionRules, command: string): Option[] {
  const taken = new Set(['--help', '-h'])
  return Object.entries(rules).map(([key, rule]) => {
    const option = { ...rule, type: rule.type ?? 'string', key, flag: `--${kebabCase(key)}` }
    const { type, flag, short, choices } = option
    const fault = (what: string): TypeError =>
      new TypeError(`The option ${key} of "${command}" ${what}`)
    if (!/^[a-z][\w-]*$/i.test(key)) throw fault('needs a name of letters, digits and dashes')
    if (!types.includes(type)) throw fault(`is one of ${types.join(', ')}, not ${type}`)
    if (short !== undefined && !/^[a-z]$/i.test(short)) throw fault('needs one letter as its short')
    if (choices && type !== 'string') throw fault('has choices, so it must be a string')
    for (const spelling of short ? [flag, `-${short}`] : [flag]) {
      if (taken.has(spelling)) throw fault(`cannot be ${spelling}, which is taken`)
      taken.add(spelling)
    }
    return option
  })
}

/** What help and errors call an option's value. */
export function valueLabel({ type, choices }: Option): string {
  return `<${choices?.join('|') ?? type}>`
}

/** The value of an option that was given as this text. */
export function convert(option: Option, text: string): string | number | boolean {
  const { type, choices, flag } = option
  if (type === 'string' && (!choices || choices.includes(text))) return text
  if (type === 'boolean' && (text === 'true' || text === 'false')) return text === 'true'
  const numeric = type !== 'string' && builtInPlaceholders().get(type)
  if (numeric && new RegExp(`^${numeric.source}$`).test(text)) return Number(text)
  const expected = type === 'boolean' ? 'true or false' : valueLabel(option)
  throw new UsageError(`Expected ${expected} for ${flag}, not ${quoted(text)}.`, {
    code: 'option_invalid',
  })
}
