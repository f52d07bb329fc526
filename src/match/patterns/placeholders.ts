import { canMatch } from './expression.ts'

/** What a name such as `int` stands for in `(:int)` and `{id:int}`. */
export interface Placeholder {
  /** A regular expression, without anchors. */
  source: string
  ignoreCase?: boolean
  convert?: ((text: string) => unknown) | undefined
  /** Whether it can take several segments. */
  spans?: boolean
}

export type Placeholders = ReadonlyMap<string, Placeholder>

export const anySegment = '[^/]+'

// Fifteen digits always fit a number exactly. A longer one does not match, so it is never rounded.
const digits = '\\d{1,15}'
const integer: Placeholder = { source: digits, convert: Number }
const number: Placeholder = { source: `[+-]?${digits}(?:\\.\\d+)?`, convert: Number }
// A combining mark cannot come first. `(?!\p{M})` would say so too, but for a guard, which ignores
// case, it would also refuse the Greek iota, and so leave those names unguarded.
const username: Placeholder = { source: '@?(?=[\\w\\p{L}\\p{N}.-])[\\w\\p{L}\\p{M}\\p{N}.-]+' }
const hex = (count: number): string => `[\\da-fA-F]{${count}}`

/** `root` and `base` are not here: they capture nothing, and the parser knows them. */
export function builtInPlaceholders(): Map<string, Placeholder> {
  return new Map(
    Object.entries({
      any: { source: '.*', spans: true },
      path: { source: '.+', spans: true },
      mixed: { source: anySegment },
      optional: { source: anySegment },
      string: { source: '[\\w-]+' },
      int: integer,
      integer,
      number,
      double: number,
      float: { source: `[+-]?${digits}\\.\\d+`, convert: Number },
      alphabet: { source: '[a-zA-Z]+' },
      alphanumeric: { source: '[a-zA-Z\\d]+' },
      username,
      version: { source: '\\d+(?:\\.\\d+)+' },
      uuid: { source: [8, 4, 4, 4, 12].map(hex).join('-') },
    }),
  )
}

/** A placeholder from a user's expression, which must match the whole of what it is offered. */
export function placeholderOf(
  { source, ignoreCase }: RegExp,
  options: Pick<Placeholder, 'convert' | 'spans'> = {},
): Placeholder {
  return { source: source.replace(/^\^|(?<!\\)\$$/g, ''), ignoreCase, ...options }
}

/** What the type of a capture stands for: it is a placeholder's name, or an expression. */
export function placeholderFor(type: string, placeholders: Placeholders): Placeholder {
  if (!/^\w+$/.test(type)) return { source: type, spans: canMatch(type, '/') }
  const known = placeholders.get(type)
  if (known) return known
  if (type === 'root' || type === 'base') throw new SyntaxError(`(:${type}) must come last`)
  throw new SyntaxError(
    `there is no placeholder "${type}". There are ${[...placeholders.keys()].join(', ')}`,
  )
}
