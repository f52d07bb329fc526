import { type CloakDetector, type Detection, endOf } from '../detect.ts'
import { fold } from './fold.ts'

/** A stretch of folded text that has the rough shape of a value. */
export interface Candidate {
  text: string
  /** The few words since the last value, the name of its property among them. */
  before: string
  /** The few characters that follow it. */
  after: string
}

const lookBack = 40

// More of a word (but not an extension, `x12`), of a decimal or a time, or of a UUID.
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
      const folded = fold(original)
      const label = name === undefined ? '' : `${name.slice(-lookBack)}: `
      const matches: Detection[] = []
      shape.lastIndex = 0
      for (let found = shape.exec(folded); found; found = shape.exec(folded)) {
        const { 0: text, index: start } = found
        const last = matches.at(-1)
        const from = Math.max(last ? endOf(last) : 0, start - lookBack)
        const value = judge({
          text,
          before: (from === 0 ? label : '') + folded.slice(from, start),
          after: folded.slice(shape.lastIndex, shape.lastIndex + 6),
        })
        if (value) matches.push({ type, match: original.slice(start, start + value.length), start })
        // A value may begin inside a candidate that came to nothing.
        shape.lastIndex = start + (value?.length || 1)
      }
      return matches
    },
  }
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
