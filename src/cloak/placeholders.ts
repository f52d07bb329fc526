import { type Detection, tagOf } from './detect.ts'
import { everywhere } from './spans.ts'

/**
 * Writes placeholders, and says how to find them again.
 *
 * @example
 * const tags: PlaceholderGenerator = {
 *   create: ({ type, key, index }) => `[${type}:${key}:${index}]`,
 *   pattern: /\[\w{1,32}:(?<key>[a-z2-7]{20}):\d{1,9}\]/,
 *   opening: '[',
 * }
 */
export interface PlaceholderGenerator {
  /** `type` is in capitals, `key` is the call's random key, and `index` counts each type from 1. */
  create(parts: { type: string; key: string; index: number }): string
  /**
   * Matches a whole placeholder. Its group `key` names the vault entry. With no such group, each
   * placeholder has an entry of its own, and must be unique and unguessable by itself.
   */
  pattern: RegExp
  /** What every placeholder starts with. A stream holds back less text if it knows. */
  opening?: string
}

/** A placeholder in a text, with the key of its vault entry. */
export interface Placeholder extends Detection {
  key: string
  /** The placeholder as it was given out. `match` may be a model's altered copy of it. */
  issued: string
}

/** How far a stream must look ahead. */
export const longestPlaceholder = 128

// Models change the case, pad the braces with spaces and add Markdown's backslashes.
const braces: PlaceholderGenerator = {
  create: ({ type, key, index }) => `{{${type}_${key}_${index}}}`,
  pattern:
    /(?:\{\{|\\\{\\\{)\s{0,4}[a-z](?:[a-z\d]|\\{0,2}_){0,31}\\{0,2}_[a-z2-7]{20}\\{0,2}_\d{1,9}\s{0,4}(?:\}\}|\\\}\\\})/i,
}
const braceOpenings = ['{{', '\\{\\{']

/** Undoes the changes that the pattern of `braces` allows. */
function asIssued(match: string): Pick<Placeholder, 'key' | 'issued'> {
  const parts = match.replace(/\W/g, '').split('_')
  const [key = '', index] = parts.splice(-2).map((part) => part.toLowerCase())
  return { key, issued: `{{${parts.join('_').toUpperCase()}_${key}_${index}}}` }
}

/** One generator's placeholders, checked as they are written. */
export class Placeholders {
  /** Every placeholder starts with one of these. */
  readonly openings: readonly string[]
  readonly #generator: PlaceholderGenerator
  readonly #pattern: RegExp

  constructor(generator: PlaceholderGenerator = braces) {
    if (typeof generator.create !== 'function' || !(generator.pattern instanceof RegExp)) {
      throw new TypeError('`placeholders` needs a create() function and a RegExp as its pattern')
    }
    this.openings = generator === braces ? braceOpenings : [generator.opening ?? '']
    this.#generator = generator
    this.#pattern = everywhere(generator.pattern)
  }

  create(type: string, key: string, index: number): Placeholder {
    const text = this.#generator.create({ type: tagOf(type), key, index })
    const [found] = this.find(text)
    const isOpened = this.openings.some((opening) => text.startsWith(opening))
    if (found?.match === text && isOpened) return found
    throw new TypeError(
      `The placeholder "${text}" must match its generator's pattern and opening, in at most ${longestPlaceholder} characters`,
    )
  }

  find(text: string): Placeholder[] {
    if (!this.openings.some((opening) => text.includes(opening))) return []
    return Array.from(text.matchAll(this.#pattern), ({ 0: match, index, groups }) => ({
      type: 'literal',
      match,
      start: index,
      ...(this.#generator === braces
        ? asIssued(match)
        : { key: groups?.key ?? match, issued: match }),
    })).filter(({ match }) => match !== '' && match.length <= longestPlaceholder)
  }
}

/** 100 random bits, in one case and without the digits that a model may take for letters. */
export function randomKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(20))
  return Array.from(bytes, (byte) => 'abcdefghijklmnopqrstuvwxyz234567'[byte % 32]).join('')
}
