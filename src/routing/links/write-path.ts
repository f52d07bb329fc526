import { type Pattern, parsePattern } from '../../match/patterns/parse.ts'
import { anySegment, builtInPlaceholders } from '../../match/patterns/placeholders.ts'
import { readSegments } from '../../match/patterns/read.ts'
import { tokenize } from '../../match/patterns/tokenize.ts'
import { encodeName } from '../../match/spelling.ts'

/** Encodes a value as one segment or, for a wildcard that takes the rest, as several. */
export function encodeValue(value: unknown, takesRest = false): string {
  const segments = takesRest ? String(value).split('/') : [String(value)]
  // Browsers resolve these before they send a URL, however they are encoded.
  const bad = segments.find((segment) => /^\.{0,2}$/.test(segment))
  if (bad !== undefined) throw new TypeError(`"${bad}" cannot be a segment of a URL`)
  return segments.map(encodeURIComponent).join('/')
}

/** Fills in a route file's path literal, from a list or by name. */
export function fillFilePath(path: string, values: object = []): string {
  let index = 0
  const segments = path
    .split('/')
    .filter(Boolean)
    .map((segment) => {
      const [isWildcard, dots, name = ''] = /^__(\.\.\.)?(.*)$/.exec(segment) ?? []
      if (!isWildcard) return encodeName(segment)
      const value = own(values, Array.isArray(values) ? `${index++}` : name)
      if (value === undefined)
        throw new TypeError(`The link to ${path} needs a value for ${segment}`)
      return encodeValue(value, !!dots)
    })
  return segments.map((segment) => `/${segment}`).join('')
}

/** Fills in a pattern, and checks that the result would match it. */
export function fillPattern(text: string, values: { args?: readonly unknown[] } = {}): string {
  const pattern = parseForLinks(text)
  const args = [...(values.args ?? [])]
  const segments = pattern.segments.map((segment, position) => {
    if (typeof segment === 'string') return encodeName(segment)
    if (!segment.template)
      throw new TypeError(`No link can be written for ${text}: put its expression in one group`)
    const pieces = segment.template.map((piece) => {
      if (typeof piece === 'string') return encodeName(piece)
      const value = piece.name ? own(values, piece.name) : args.shift()
      if (value !== undefined) return encodeValue(value, segment.takesRest)
      if (position >= pattern.required) return ''
      throw new TypeError(`The link to ${text} needs a value for ${piece.name ?? 'each of args'}`)
    })
    return pieces.join('')
  })
  while (segments.at(-1) === '') segments.pop()
  if (segments.includes('') || !readSegments(pattern, segments)) {
    throw new TypeError(
      `The values given make /${segments.join('/')}, which ${text} does not match`,
    )
  }
  return segments.map((segment) => `/${segment}`).join('')
}

/** A group's own placeholders are unknown until it loads, so here each takes any one segment. */
export function parseForLinks(text: string): Pattern {
  const placeholders = builtInPlaceholders()
  for (const token of tokenize(text).flat()) {
    if (token.kind === 'capture' && !placeholders.has(token.type)) {
      placeholders.set(token.type, { source: anySegment })
    }
  }
  return parsePattern(text, { placeholders })
}

function own(values: object, key: string): unknown {
  return Object.hasOwn(values, key)
    ? ((values as Record<string, unknown>)[key] ?? undefined)
    : undefined
}
