import {
  anySegment,
  builtInPlaceholders,
  type Placeholder,
  type Placeholders,
} from './placeholders.ts'
import { type Token, tokenize } from './tokenize.ts'

/** A path pattern, parsed. Every way of declaring routes, and commands, use this one language. */
export interface Pattern {
  text: string
  /** A name, or a wildcard. Only the last can take more than one segment. */
  segments: (string | Wildcard)[]
  wildcards: Wildcard[]
  /** How many segments a path needs. Those after them may be left out. */
  required: number
}

export interface Wildcard {
  takesRest: boolean
  /** What it must match. Without one it is a lone parameter, which takes any segment. */
  regex: RegExp | undefined
  captures: Capture[]
  /** Its text and captures in order, for writing links; `undefined` if it has loose regex syntax. */
  template: (string | Capture)[] | undefined
}

export interface Capture {
  /** Its key in `params`. Without one it is the next of `args`. */
  name: string | undefined
  /** Its group in the wildcard's expression. */
  group: number
  source: string
  convert?: Placeholder['convert']
}

export interface ParseOptions {
  placeholders?: Placeholders
  /** For guards, which must also cover other spellings of what they name. */
  ignoreCase?: boolean
}

/** Parses a pattern, or throws a `SyntaxError` that says what is wrong with it. */
export function parsePattern(text: string, options: ParseOptions = {}): Pattern {
  try {
    const segments = toSegments(text, { placeholders: builtInPlaceholders(), ...options })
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

type Settings = ParseOptions & { placeholders: Placeholders }

function toSegments(text: string, settings: Settings): Pattern['segments'] {
  const tokenized = tokenize(withoutRoot(text))
  const isOptional = ([first, second]: Token[]): boolean =>
    !second && first?.kind === 'capture' && first.optional
  if (
    tokenized.some(
      (tokens, index) => isOptional(tokens) && !tokenized.slice(index).every(isOptional),
    )
  ) {
    throw new SyntaxError('an optional segment can only be followed by optional ones')
  }

  const spanning = tokenized.findIndex((tokens) => tokens.some((token) => spans(token, settings)))
  const segments = tokenized.slice(0, spanning < 0 ? undefined : spanning).map((tokens) => {
    const isName = tokens.every((token) => token.kind === 'text')
    return isName ? toName(tokens) : toWildcard(tokens, false, settings)
  })
  if (spanning >= 0) {
    // Where the span ends is unknown, so all that follows is one expression.
    const tail = tokenized.slice(spanning).flatMap((tokens, index): Token[] => {
      if (!index) return tokens
      if (!isOptional(tokens)) return [{ kind: 'text', text: '/' }, ...tokens]
      throw new SyntaxError('an optional segment cannot follow one that takes several')
    })
    if (below.test(text)) tail.push({ kind: 'regex', source: '(?:/.*)?' })
    segments.push(toWildcard(tail, true, settings))
  } else if (below.test(text)) {
    segments.push({ takesRest: true, regex: /^/, captures: [], template: [] })
  }
  return segments
}

function toName(tokens: { text: string }[]): string {
  const name = tokens.map(({ text }) => text).join('')
  // Names are compared decoded, so one written encoded means the same.
  return (/%[\da-f]{2}/i.test(name) ? decodeURIComponent(name) : name).normalize()
}

/** Whether a token could match a slash. */
function spans(token: Token, settings: Settings): boolean {
  if (token.kind === 'text') return false
  if (token.kind === 'capture') return !!placeholderFor(token.type, settings).spans
  return canMatchSlash(token.source)
}

function canMatchSlash(source: string): boolean {
  const atoms = source.match(/\[(?:\\.|[^\]\\])*\]|\\[pP]\{.*?\}|\\[^\dk]|[./]/g) ?? []
  return atoms.some((atom) => compile(`^${atom}$`, false).test('/'))
}

function placeholderFor(type: string, { placeholders }: Settings): Placeholder {
  if (!/^\w+$/.test(type)) return { source: type, spans: canMatchSlash(type) }
  const known = placeholders.get(type)
  if (known) return known
  if (type === 'root' || type === 'base') throw new SyntaxError(`(:${type}) must come last`)
  throw new SyntaxError(
    `there is no placeholder "${type}". There are ${[...placeholders.keys()].join(', ')}`,
  )
}

function toWildcard(tokens: Token[], takesRest: boolean, settings: Settings): Wildcard {
  const captures: Capture[] = []
  let template: Wildcard['template'] = []
  let { ignoreCase = false } = settings
  let source = ''
  let groups = 0
  tokens.forEach((token, index) => {
    if (token.kind === 'text') {
      source += escaped(token.text)
      template?.push(token.text)
      return
    }
    if (token.kind === 'regex') {
      const own = groupNames(token.source).map((name) => ({
        name,
        group: ++groups,
        source: token.source,
      }))
      captures.push(...own)
      const isOneGroup = own.length === 1 && /^\((?!\?[:!=]|\?<[!=])/.test(token.source)
      template = isOneGroup ? template?.concat(own) : undefined
      source += token.source
      return
    }
    const placeholder = placeholderFor(token.type, settings)
    const before = tokens[index - 1]
    // In `{a}-{b}-{c}` only the first may hold a dash. Otherwise the ways to split grow as a power.
    const isBounded = placeholder.source === anySegment && groups && before?.kind === 'text'
    const own = isBounded ? `[^/${escaped(before.text)}]+` : placeholder.source
    const capture = { name: token.name, group: ++groups, source: own, convert: placeholder.convert }
    captures.push(capture)
    template?.push(capture)
    groups += groupNames(own).length
    ignoreCase ||= !!placeholder.ignoreCase
    source += `(${own})${token.optional ? '?' : ''}`
  })
  const isPlain =
    source === `(${anySegment})` && tokens[0]?.kind === 'capture' && !captures[0]?.convert
  const regex = isPlain ? undefined : compile(`^(?:${source})$`, ignoreCase)
  return { takesRest, regex, captures, template }
}

/** The capturing groups of an expression, in order; `undefined` for one without a name. */
function groupNames(source: string): (string | undefined)[] {
  const openings = source.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|(\()(?:\?<(\w+)>|(?!\?))/g)
  return [...openings].filter(([, opening]) => opening).map(([, , name]) => name)
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
}

// With `s` a dot takes line breaks, so `%0A` cannot slip past a guard on `.*`.
function compile(source: string, ignoreCase: boolean): RegExp {
  const flags = ignoreCase ? 'si' : 's'
  try {
    return new RegExp(source, `${flags}u`)
  } catch {
    // Unicode mode refuses harmless habits of other dialects, such as `[\w-.]`.
    return new RegExp(source, flags)
  }
}

function checkNames(wildcards: Wildcard[]): void {
  const names = wildcards.flatMap(({ captures }) => captures.flatMap(({ name }) => name ?? []))
  const repeated = names.find((name, index) => names.indexOf(name) < index)
  if (repeated) throw new SyntaxError(`it has two parameters named ${repeated}`)
  if (names.includes('__proto__')) throw new SyntaxError('a parameter cannot be named __proto__')
}
