import { escapeRegex } from '../../primitives/escape-regex.ts'
import { type Check, type Definition, define } from '../definition.ts'
import { hasLength } from '../formats/characters.ts'
import { datePattern } from '../formats/date.ts'
import { patternSchema } from '../formats/pattern.ts'
import { foldUsername, usernamePattern } from '../formats/username.ts'
import { choice, count, flag, listOf, optional, type Parameter, text } from '../parameters.ts'

const looseText = { kind: 'text', loose: true } as const

export function matching(pattern: RegExp): Check<string> {
  return {
    test: (value) => pattern.test(value),
    schema: (request) => patternSchema(pattern, request),
  }
}

function format(pattern: RegExp): Definition {
  return define('text', [], () => matching(pattern))
}

/** Version 0 stands for any hexadecimal in a UUID's groups. */
export function uuid(fallback: number): Definition {
  const versions = choice<number>('version', [0, 1, 2, 3, 4, 5, 6, 7, 8])
  return define('text', [optional(versions, fallback)], ([version]) => {
    const hex = '[0-9a-fA-F]'
    const middle = version ? `${version}${hex}{3}-[89abAB]${hex}{3}` : `${hex}{4}-${hex}{4}`
    const pattern = new RegExp(`^${hex}{8}-${hex}{4}-${middle}-${hex}{12}$`)
    return { ...matching(pattern), schema: { format: 'uuid', pattern: pattern.source } }
  })
}

const patternParameter: Parameter<RegExp> = {
  name: 'pattern',
  expects: 'a regular expression',
  rest: 'text',
  read(given) {
    // With `g` or `y`, each test would start where the last request's ended.
    if (given instanceof RegExp) return new RegExp(given, given.flags.replace(/[gy]/g, ''))
    if (typeof given !== 'string' || !given) return undefined
    // Unicode mode refuses harmless escapes such as `\-`, so it is used only where it is needed.
    return new RegExp(given, /\\[pP]\{|\\u\{|[\u{10000}-\u{10ffff}]/u.test(given) ? 'u' : '')
  },
}

function isJson(value: string): boolean {
  try {
    JSON.parse(value)
    return true
  } catch {
    return false
  }
}

function hasItems(value: string, wanted: number): boolean {
  const item = /[^,\s][^,]*/g
  let found = 0
  while (found < wanted && item.test(value)) found++
  return found === wanted
}

export const textRules = {
  string: define(looseText, [], () => ({ allowsBlank: true })),
  alpha: format(/^[A-Za-z]+$/),
  alphaNum: format(/^[A-Za-z0-9]+$/),
  hex: format(/^[0-9A-Fa-f]+$/),
  slug: format(/^(?!-|.*--)[a-z0-9-]*[a-z0-9]$/),
  digit: define(looseText, [], () => matching(/^[0-9]+$/)),
  uuid: uuid(4),
  regex: define(looseText, [patternParameter], ([pattern]) => matching(pattern)),
  json: define('text', [], () => ({ test: isJson })),
  // No format will do: `date-time` needs seconds and an offset, and `datetime-local` sends neither.
  date: define('text', [], () => matching(datePattern())),
  binary: define('text', [flag('strict', true), flag('allowPrintable', false)], (flags) => {
    const [strict, allowPrintable] = flags
    if (strict) return matching(/^[01]+$/)
    return matching(allowPrintable ? /^[ -~]+$/ : /^(?:0[bB])?[01]+$/)
  }),
  startsWith: define(looseText, [text('prefix')], ([prefix]) => ({
    test: (value) => value.startsWith(prefix),
    schema: { pattern: `^${escapeRegex(prefix)}` },
  })),
  endsWith: define(looseText, [text('suffix')], ([suffix]) => ({
    test: (value) => value.endsWith(suffix),
    schema: { pattern: `${escapeRegex(suffix)}$` },
  })),
  isList: define('text', [optional(count('min'), 1)], ([min]) => ({
    test: (value) => hasItems(value, min),
    schema: { pattern: `^(?:[,\\s]*[^,\\s][^,]*(?:,|$)){${min}}` },
  })),
  username: define(
    'text',
    [flag('allowUppercase', true), listOf(text('reserved'), 0)],
    ([allowUppercase, names]) => {
      const pattern = usernamePattern(allowUppercase)
      const reserved = new Set(names.map(foldUsername))
      return {
        test: (value) =>
          hasLength(value, 3, 64) && pattern.test(value) && !reserved.has(foldUsername(value)),
        schema: (request) => ({ minLength: 3, maxLength: 64, ...patternSchema(pattern, request) }),
      }
    },
  ),
}
