import { type Detection, tagOf } from './detect.ts'
import { type Placeholders, randomKey } from './placeholders.ts'
import { joinOverlaps, replaceSpans } from './spans.ts'
import type { Values } from './vault-entry.ts'

/** One call of `cloak`: hands out placeholders under one key, and collects what they stand for. */
export class Concealer {
  readonly key: string = randomKey()
  /** What the vault must hold, by entry key, before any concealed text is given out. */
  readonly entries: Map<string, Values> = new Map()
  readonly #placeholders: Placeholders
  readonly #byType = new Map<string, Map<string, string>>()

  constructor(placeholders: Placeholders) {
    this.#placeholders = placeholders
  }

  conceal(text: string, detections: Detection[]): string {
    // A placeholder already in the text is concealed as well. Otherwise `uncloak` would expand it,
    // and a user who pasted one would be shown the value behind it.
    const spans = joinOverlaps(text, [...this.#placeholders.find(text), ...detections])
    if (spans.length === 0) return text
    const concealed = replaceSpans(text, spans, (span) => this.#placeholderOf(span))
    if (this.#reveal(concealed) === text) return concealed
    throw new TypeError(
      'The placeholders cannot be told from the text around them. Give them delimiters.',
    )
  }

  #placeholderOf({ type, match: value }: Detection): string {
    const tag = tagOf(type)
    const given = this.#byType.get(tag) ?? new Map<string, string>()
    const known = given.get(value)
    if (known !== undefined) return known
    const { match, key } = this.#placeholders.create(tag, this.key, given.size + 1)
    const values: Values = this.entries.get(key) ?? new Map()
    if (values.has(match)) throw new TypeError(`The placeholder "${match}" was made for two values`)
    this.entries.set(key, values.set(match, value))
    this.#byType.set(tag, given.set(value, match))
    return match
  }

  #reveal(text: string): string {
    const found = this.#placeholders.find(text)
    return replaceSpans(text, found, ({ key, issued }) => this.entries.get(key)?.get(issued) ?? '')
  }
}
