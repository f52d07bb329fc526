import { escapeRegex } from '../../primitives/escape-regex.ts'
import { canMatch, compile, groupNames, stoppingAt, withReferencesMoved } from './expression.ts'
import {
  anySegment,
  builtInPlaceholders,
  type Placeholder,
  type Placeholders,
  placeholderFor,
} from './placeholders.ts'
import type { Token } from './tokenize.ts'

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

export interface Settings {
  placeholders: Placeholders
  /** For guards, which must also cover other spellings of what they name. */
  ignoreCase: boolean
}

/** Joins the tokens of a segment, or of all the last segments, into one expression. */
export function toWildcard(tokens: Token[], takesRest: boolean, settings: Settings): Wildcard {
  const captures: Capture[] = []
  let template: Wildcard['template'] = []
  let { ignoreCase } = settings
  let source = ''
  let groups = 0
  for (const [index, token] of tokens.entries()) {
    if (token.kind === 'text') {
      source += escapeRegex(token.text)
      template?.push(token.text)
    } else if (token.kind === 'regex') {
      const own = groupNames(token.source).map((name) => ({
        name,
        group: ++groups,
        source: token.source,
      }))
      const isOneGroup = own.length === 1 && /^\((?!\?[:!=]|\?<[!=])/.test(token.source)
      captures.push(...own)
      template = isOneGroup ? template?.concat(own) : undefined
      source += token.source
    } else {
      const placeholder = placeholderFor(token.type, settings.placeholders)
      const separator = contestedSeparator(tokens.slice(0, index), settings)
      const own =
        separator && isBuiltInSegment(token.type)
          ? stoppingAt(separator, placeholder.source)
          : placeholder.source
      const capture = {
        name: token.name,
        group: ++groups,
        source: own,
        convert: placeholder.convert,
      }
      captures.push(capture)
      template?.push(capture)
      groups += groupNames(own).length
      ignoreCase ||= !!placeholder.ignoreCase
      source += `(${withReferencesMoved(own, capture.group)})${token.optional ? '?' : ''}`
    }
  }
  const isPlain =
    source === `(${anySegment})` && tokens[0]?.kind === 'capture' && !captures[0]?.convert
  const regex = isPlain ? undefined : compile(`^(?:${withReferencesMoved(source, 0)})$`, ignoreCase)
  return { takesRest, regex, captures, template }
}

/** Whether a token could take a character. Text takes nothing: it only stands for itself. */
export function canTake(token: Token, char: string, { placeholders }: Settings): boolean {
  if (token.kind === 'text') return false
  if (token.kind === 'regex') return canMatch(token.source, char)
  const { source, spans = false } = placeholderFor(token.type, placeholders)
  return char === '/' ? spans : canMatch(source, char)
}

/**
 * The character just before a capture, if an earlier part of its segment could take it too. In
 * `{a}-{b}-{c}` only the first may hold a dash, or the ways to split would grow as a power.
 */
function contestedSeparator(before: Token[], settings: Settings): string | undefined {
  const last = before.at(-1)
  if (last?.kind !== 'text') return undefined
  const start = before.findLastIndex((token) => token.kind === 'text' && token.text === '/') + 1
  return before.slice(start).some((token) => canTake(token, last.text, settings))
    ? last.text
    : undefined
}

/** The user's own expressions run as written. */
function isBuiltInSegment(type: string): boolean {
  const builtIn = builtInPlaceholders().get(type)
  return !!builtIn && !builtIn.spans
}
