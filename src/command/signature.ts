import { type Pattern, parsePattern, type Wildcard, withoutRoot } from '../match/patterns/parse.ts'
import { builtInPlaceholders, type Placeholder } from '../match/patterns/placeholders.ts'
import { type Token, tokenize } from '../match/patterns/tokenize.ts'

/** A pattern as a command line reads it: one segment is one word. */
export interface Signature {
  name: string
  pattern: Pattern
  /** The name comes first. */
  parts: Part[]
  /** Whether it ends in `(:root)`, and so takes any further words. */
  isOpen: boolean
}

/** A word to be typed as it stands, a value, or a key with its value. */
export interface Part {
  key?: string
  value?: Value
}

export interface Value {
  wildcard: Wildcard
  /** What help and errors call it: `<id:int>`. */
  label: string
  isOptional: boolean
}

/** The placeholders of URLs, except that a path is one word, and so can be followed by others. */
export function wordPlaceholders(): Map<string, Placeholder> {
  return new Map(
    [...builtInPlaceholders()].map(([name, each]) => [name, { ...each, spans: false }]),
  )
}

/** Refuses a name that could not be typed as one word, or would be taken for an option or a value. */
export function checkName(name: unknown, owner: string): string {
  if (typeof name === 'string' && /^[\p{L}\p{N}][\p{L}\p{M}\p{N}:._-]*$/u.test(name)) return name
  throw new TypeError(`${owner} must start with a name: letters, digits and any of : . _ -`)
}

export function parseSignature(text: string, placeholders: Map<string, Placeholder>): Signature {
  const closed = withoutRoot(text)
  const pattern = parsePattern(closed, { placeholders, trustsInput: true })
  const name = checkName(pattern.segments[0], `The command '${text}'`)
  const tokens = tokenize(closed)
  if (tokens.length > pattern.segments.length) {
    throw new TypeError(
      `In the command '${text}', an expression that can match a slash must come last`,
    )
  }
  const parts: Part[] = []
  for (const [index, segment] of pattern.segments.entries()) {
    if (typeof segment === 'string') {
      parts.push({ key: segment })
      continue
    }
    const label = (tokens[index] as Token[]).map(labelOf).join('')
    const value = { wildcard: segment, label, isOptional: index >= pattern.required }
    const before = parts.at(-1) as Part
    if (before.value) parts.push({ value })
    else before.value = value
  }
  return { name, pattern, parts, isOpen: closed !== text }
}

function labelOf(token: Token): string {
  if (token.kind === 'text') return token.text
  if (token.kind === 'regex') return token.source
  const type = /^(?:mixed|optional)$/.test(token.type) ? undefined : token.type
  return `<${[token.name, type].filter(Boolean).join(':') || 'value'}>`
}

/** How it is typed: `list limit=<int>`. */
export function synopsis({ parts, isOpen }: Signature): string {
  const words = parts.map(({ key, value }, index) => {
    if (!value) return key
    const bracketed = (text: string): string => (value.isOptional ? `[${text}]` : text)
    if (!index) return `${key} ${bracketed(value.label)}`
    return bracketed(key ? `${key}=${value.label}` : value.label)
  })
  return [...words, ...(isOpen ? ['[...]'] : [])].join(' ')
}
