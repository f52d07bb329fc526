import { builtInPlaceholders, type Placeholder } from './placeholders.ts'
import { type Token, tokenize } from './tokenize.ts'
import { canTake, type Settings, toWildcard, type Wildcard } from './wildcard.ts'

export type { Capture, Wildcard } from './wildcard.ts'

/** A path pattern, parsed. Every way of declaring routes, and commands, use this one language. */
export interface Pattern {
  text: string
  /** A name, or a wildcard. Only the last can take more than one segment. */
  segments: (string | Wildcard)[]
  wildcards: Wildcard[]
  /** How many segments a path needs. Those after them may be left out. */
  required: number
}

interface ParseOptions extends Partial<Settings> {
  /** Allows patterns that can be slow to match, where no stranger writes what they are matched against. */
  trustsInput?: boolean
}

/** Parses a pattern, or throws a `SyntaxError` that says what is wrong with it. */
export function parsePattern(text: string, options: ParseOptions = {}): Pattern {
  const { placeholders = builtInPlaceholders(), ignoreCase = false } = options
  try {
    if (!options.trustsInput) checkLinear(tokenize(withoutRoot(text)))
    const segments = toSegments(text, { placeholders, ignoreCase })
    const wildcards = segments.filter((segment) => typeof segment !== 'string')
    checkNames(wildcards)
    const required = segments.findLastIndex((s) => typeof s === 'string' || !s.regex?.test('')) + 1
    return { text, segments, wildcards, required }
  } catch (error) {
    throw new SyntaxError(`The pattern ${text} is not valid: ${(error as Error).message}`)
  }
}

const below = /\/?\(:\??(?:root|base)\)\/?$/

/** A pattern without its final `(:root)` or `(:base)`. */
export function withoutRoot(text: string): string {
  return text.replace(below, '')
}

/** A pattern below a prefix, with no final slash. The root is the empty string. */
export function joinPatterns(prefix: string, text: string): string {
  return `${prefix}/${text.replace(/^\//, '')}`.replace(/\/$/, '')
}

function toSegments(text: string, settings: Settings): Pattern['segments'] {
  const tokenized = tokenize(withoutRoot(text))
  const firstOptional = tokenized.findIndex(isOptional)
  if (firstOptional >= 0 && !tokenized.slice(firstOptional).every(isOptional)) {
    throw new SyntaxError('an optional segment can only be followed by optional ones')
  }
  const toSegment = (tokens: Token[]): string | Wildcard =>
    tokens.every((token) => token.kind === 'text')
      ? toName(tokens)
      : toWildcard(tokens, false, settings)

  const takesBelow = below.test(text)
  const spanning = tokenized.findIndex((tokens) =>
    tokens.some((token) => canTake(token, '/', settings)),
  )
  if (spanning < 0) {
    const anythingBelow = { takesRest: true, regex: /^/, captures: [], template: [] }
    return [...tokenized.map(toSegment), ...(takesBelow ? [anythingBelow] : [])]
  }
  // Where the span ends is unknown, so all that follows is one expression.
  const tail = joinSegments(tokenized.slice(spanning))
  if (takesBelow) tail.push({ kind: 'regex', source: '(?:/.*)?' })
  return [...tokenized.slice(0, spanning).map(toSegment), toWildcard(tail, true, settings)]
}

function isOptional([first, second]: Token[]): boolean {
  return !second && first?.kind === 'capture' && first.optional
}

function joinSegments([first = [], ...others]: Token[][]): Token[] {
  if (others.some(isOptional))
    throw new SyntaxError('an optional segment cannot follow one that takes several')
  const slash: Token = { kind: 'text', text: '/' }
  return [...first, ...others.flatMap((tokens) => [slash, ...tokens])]
}

function toName(tokens: { text: string }[]): string {
  const name = tokens.map(({ text }) => text).join('')
  // Names are compared decoded, so one written encoded means the same.
  return (/%[\da-f]{2}/i.test(name) ? decodeURIComponent(name) : name).normalize()
}

/** Built-in placeholders that could share text between them make a miss try every way to split it. */
function checkLinear(segments: Token[][]): void {
  const builtIns = builtInPlaceholders()
  const builtIn = (token: Token | undefined): Placeholder | undefined =>
    token?.kind === 'capture' ? builtIns.get(token.type) : undefined
  if (segments.flat().filter((token) => builtIn(token)?.spans).length > 1) {
    throw new SyntaxError('only one placeholder can take several segments')
  }
  if (
    segments.some(
      (tokens) => tokens.filter(builtIn).findIndex((token) => builtIn(token)?.spans) > 0,
    )
  ) {
    throw new SyntaxError('a placeholder that takes several segments must be the first of its own')
  }
  if (
    segments.some((tokens) => tokens.some((token, at) => builtIn(token) && builtIn(tokens[at + 1])))
  ) {
    throw new SyntaxError('two placeholders need some text between them')
  }
}

function checkNames(wildcards: Wildcard[]): void {
  const names = wildcards.flatMap(({ captures }) => captures.flatMap(({ name }) => name ?? []))
  const repeated = names.find((name, index) => names.indexOf(name) < index)
  if (repeated) throw new SyntaxError(`it has two parameters named ${repeated}`)
  if (names.includes('__proto__')) throw new SyntaxError('a parameter cannot be named __proto__')
}
