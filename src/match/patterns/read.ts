import { decodePath, decodeSegments } from '../../http/path.ts'
import { foldSpelling, kebabCase } from '../spelling.ts'
import type { Pattern } from './parse.ts'

/** What a pattern's captures took. */
export interface Values {
  params: Record<string, unknown>
  args: unknown[]
}

// Expressions see decoded text, in which `%2F` must not look like the end of a segment. Decoding
// never yields a lone surrogate, so one can stand in for it.
const innerSlash = '\ud800'
const innerSlashes = /\ud800/gu

/**
 * Checks what the matcher captured, from index `from` on, against a pattern's wildcards.
 * The matcher has seen to the names, and to the number of segments.
 */
export function readCaptures(pattern: Pattern, taken: string[], from: number): Values | undefined {
  const params: Values['params'] = {}
  const args: unknown[] = []
  for (const { takesRest, regex, captures } of pattern.wildcards) {
    const encoded = takesRest ? taken.slice(from).join('/') : (taken[from++] ?? '')
    const groups = regex?.exec(decodeSegments(encoded, innerSlash))
    if (groups === null) return undefined
    for (const { name, group, convert } of captures) {
      const text = groups
        ? groups[group]?.replace(innerSlashes, takesRest ? '%2F' : '/')
        : decodePath(encoded)
      const value = convert && text !== undefined ? convert(text) : text
      if (name) params[name] = value
      else args.push(value)
    }
  }
  return { params, args }
}

/** Tests one pattern against a path's segments, taking a name in any spelling that the matcher would. */
export function readSegments(pattern: Pattern, segments: string[]): Values | undefined {
  const isOpen = pattern.wildcards.at(-1)?.takesRest
  if (segments.length < pattern.required) return undefined
  if (segments.length > pattern.segments.length && !isOpen) return undefined
  const taken: string[] = []
  for (const [index, segment] of segments.entries()) {
    const expected = pattern.segments[index]
    if (typeof expected !== 'string') taken.push(segment)
    else if (segment !== expected && !isSpellingOf(expected, decodePath(segment))) return undefined
  }
  return readCaptures(pattern, taken, 0)
}

/** Whether two patterns could match one path. False only where their names rule it out. */
export function mayOverlap(a: Pattern, b: Pattern): boolean {
  return a.segments.every((segment, index) => {
    const other = b.segments[index]
    return typeof segment !== 'string' || typeof other !== 'string' || isSpellingOf(segment, other)
  })
}

/** Either may be the one in camel case: a guard on `/showAll` must cover `/show-all`. */
function isSpellingOf(name: string, text: string): boolean {
  const spellings = [foldSpelling(name), kebabCase(name)]
  return spellings.includes(foldSpelling(text)) || spellings.includes(kebabCase(text))
}
