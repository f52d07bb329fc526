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
}

/** How far a stream must look ahead. */
export const longestPlaceholder = 128

const braces: PlaceholderGenerator = {
  create: ({ type, key, index }) => `{{${type}_${key}_${index}}}`,
  pattern: /\{\{[A-Z][A-Z\d_]{0,31}_(?<key>[a-z2-7]{20})_\d{1,9}\}\}/,
  opening: '{{',
}

/** One generator's placeholders, checked as they are written. */
export class Placeholders {
  readonly opening: string
  readonly #generator: PlaceholderGenerator
  readonly #pattern: RegExp

  constructor(generator: PlaceholderGenerator = braces) {
    if (typeof generator.create !== 'function' || !(generator.pattern instanceof RegExp)) {
      throw new TypeError('`placeholders` needs a create() function and a RegExp as its pattern')
    }
    this.opening = generator.opening ?? ''
    this.#generator = generator
    this.#pattern = everywhere(generator.pattern)
  }

  create(type: string, key: string, index: number): Placeholder {
    const text = this.#generator.create({ type: tagOf(type), key, index })
    const [found] = this.find(text)
    if (found?.match === text && text.startsWith(this.opening)) return found
    throw new TypeError(
      `The placeholder "${text}" must match its generator's pattern and opening, in at most ${longestPlaceholder} characters`,
    )
  }

  find(text: string): Placeholder[] {
    if (!text.includes(this.opening)) return []
    return Array.from(text.matchAll(this.#pattern), ({ 0: match, index, groups }) => ({
      type: 'literal',
      match,
      start: index,
      key: groups?.key ?? match,
    })).filter(({ match }) => match !== '' && match.length <= longestPlaceholder)
  }
}

/** 100 random bits, in one case and without the digits that a model may take for letters. */
export function randomKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(20))
  return Array.from(bytes, (byte) => 'abcdefghijklmnopqrstuvwxyz234567'[byte % 32]).join('')
}
