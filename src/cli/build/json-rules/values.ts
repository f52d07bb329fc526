import { RuleError } from './references.ts'

export type Rule = Record<string, unknown>

/** An object with none but the known properties. */
export function readObject(value: unknown, known: string[], what: string): Rule {
  if (typeof value !== 'object' || !value || Array.isArray(value)) {
    throw new RuleError(`${what} must be an object, not ${JSON.stringify(value)}.`)
  }
  const unknown = Object.keys(value).find((key) => !known.includes(key))
  if (unknown !== undefined)
    throw new RuleError(`${what} has no property "${unknown}". It has ${known.join(', ')}.`)
  return value as Rule
}

/** A property that is one value or a list of them. */
export function readList(rule: Rule, property: string): unknown[] {
  const list = [rule[property]].flat()
  if (rule[property] === undefined) throw new RuleError(`It needs "${property}".`)
  if (!list.length) throw new RuleError(`"${property}" is an empty list.`)
  return list
}

export function readString(value: unknown, property: string): string {
  if (typeof value !== 'string')
    throw new RuleError(`"${property}" takes text, not ${JSON.stringify(value)}.`)
  return value
}

/** One of some words or booleans; words in any letter case. */
export function readChoice<Choice>(
  value: unknown,
  property: string,
  choices: readonly Choice[],
): Choice {
  const chosen = choices.find(
    (choice) =>
      typeof choice === typeof value && `${choice}`.toLowerCase() === `${value}`.toLowerCase(),
  )
  if (chosen === undefined) {
    throw new RuleError(
      `"${property}" is one of ${choices.join(', ')}, not ${JSON.stringify(value)}.`,
    )
  }
  return chosen
}

/** A regular expression between slashes, as in `"/^\\d+$/i"`. */
export function readRegex(value: unknown, property: string): RegExp {
  const [, source, flags] = /^\/(.+)\/([iu]*)$/s.exec(readString(value, property)) ?? []
  if (!source)
    throw new RuleError(
      `"${property}" is an expression between slashes, with no flag but i or u, not "${value}".`,
    )
  try {
    return new RegExp(source, flags)
  } catch (error) {
    throw new RuleError(`"${property}": ${(error as Error).message}.`)
  }
}
