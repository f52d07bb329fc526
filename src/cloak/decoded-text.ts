import type { Detection } from './detect.ts'

/** A text with its escapes replaced, which knows where each character came from. */
export class DecodedText {
  readonly text: string
  readonly #original: string
  /** The place in the original of each unit of `text`. It is empty if nothing was replaced. */
  readonly #origins: number[] = []

  /** `escapes` is a global pattern with no capturing groups. `decode` never gives ''. */
  constructor(original: string, escapes: RegExp, decode: (sequence: string) => string) {
    let copied = 0
    const copyUpTo = (end: number): void => {
      while (copied < end) this.#origins.push(copied++)
    }
    this.#original = original
    this.text = original.replace(escapes, (sequence: string, index: number) => {
      const decoded = decode(sequence)
      copyUpTo(index)
      for (let unit = 0; unit < decoded.length; unit++) this.#origins.push(index)
      copied += sequence.length
      return decoded
    })
    if (copied > 0) copyUpTo(original.length + 1)
  }

  /** Reports a stretch of the decoded text as it is written in the original. */
  detection(type: string, start: number, length: number): Detection {
    const from = this.#origins[start] ?? start
    const to = this.#origins[start + length] ?? start + length
    return { type, match: this.#original.slice(from, to), start: from }
  }
}
