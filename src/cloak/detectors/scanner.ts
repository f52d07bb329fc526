import type { CloakDetector, Detection } from '../detect.ts'
import { fold } from './fold.ts'
import { decodeMarkup, markupSign, maskEmphasis } from './markup.ts'

/** A stretch of folded text that has the rough shape of a value. */
export interface Candidate {
  text: string
  /** The few words since the last value, the name of its property among them, without markup. */
  before: string
  /** The two characters in front of it, which tell whether it is joined to a word. */
  adjacent: string
  /** The few characters that follow it. */
  after: string
}

const lookBack = 40

// More of a word (but not an extension, `x12`), of a decimal or a time, or of an id in hex.
const continuation = /^(?:(?!(?:x|ext)\d)\w|[-.:]\d|-[\da-f]{4}\b)/i

/**
 * Makes a detector from a global pattern and a judge, which returns how much of a candidate is the
 * value, or nothing. Every repeat in the pattern must be bounded: that keeps the search linear.
 */
export function scanner(
  type: string,
  shape: RegExp,
  judge: (candidate: Candidate) => string | undefined,
): CloakDetector {
  return {
    detect(original, name) {
      const decoded = decodeMarkup(original)
      const folded = maskUuids(maskEmphasis(fold(decoded.text)))
      const label = name === undefined ? '' : `${name.slice(-lookBack)}: `
      const matches: Detection[] = []
      let lastEnd = 0
      shape.lastIndex = 0
      for (let found = shape.exec(folded); found; found = shape.exec(folded)) {
        const { 0: text, index: start } = found
        const from = Math.max(lastEnd, start - lookBack)
        const value = judge({
          text,
          before: (from === 0 ? label : '') + folded.slice(from, start).replaceAll(markupSign, ''),
          adjacent: folded.slice(Math.max(0, start - 2), start),
          after: folded.slice(shape.lastIndex, shape.lastIndex + 6),
        })
        if (value) {
          matches.push(decoded.detection(type, start, value.length))
          lastEnd = start + value.length
        }
        // A value may begin inside a candidate that came to nothing.
        shape.lastIndex = start + (value?.length || 1)
      }
      return matches
    },
  }
}

/** Parts of a UUID pass for a value by chance, so the search sees each UUID as one long word. */
function maskUuids(text: string): string {
  // Looking for the middle is ten times as fast, and most texts have none.
  if (!/-(?:[\da-f]{4}-){3}/i.test(text)) return text
  return text.replace(/[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi, 'x'.repeat(36))
}

/**
 * The candidate, then what is left as each group of digits is dropped from its end, for a number
 * may be followed by another.
 */
export function readingsOf({ text, after }: Candidate): string[] {
  const readings = continuation.test(after) ? [] : [text]
  for (const { index } of [...text.matchAll(/(?<=\d)[ /(]/g)].reverse()) {
    readings.push(text.slice(0, index))
  }
  return readings
}

export const digitsOf = (text: string): string => text.replace(/\D/g, '')

/** The words before a candidate in lower case, with `snake_case` and `camelCase` taken apart. */
export function wordsBefore({ before }: Candidate): string {
  return before.replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase()
}
