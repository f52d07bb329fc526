import { DecodedText } from '../decoded-text.ts'

/** Stands where markup was. It ends a word, and is no part of any value. */
export const markupSign = '\x1b'

// A whole run of them, since text that was serialized twice has its backslashes doubled.
const backslashes = '\\\\(?<!\\\\{2})\\\\*'
// The byte itself, or as JSON, source code, syslog and `cat -v` spell it.
const escapeByte = `(?:\\x1b|${backslashes}(?:u001[bB]|x1[bB]|033|e)|#033|\\^\\[)`
const terminalCode = `${escapeByte}(?:\\[[\\d;:?]{0,64}[A-Za-z]|\\(B)`
const characterCode = `${backslashes}(?:u[\\da-fA-F]{4}|x[\\da-fA-F]{2})`
// `\b` and `\f` are rare in JSON, and `CORP\bob` is not.
const controlLetter = '\\\\(?:[nrt]|[bf](?![a-z]))'

const markup = new RegExp(`${terminalCode}|${characterCode}|${controlLetter}`, 'g')

/**
 * Reads a text as it would be shown: a terminal's colour code becomes one `markupSign`, and an
 * escape such as `\n` or `\u003c` becomes its character.
 */
export function decodeMarkup(text: string): DecodedText {
  return new DecodedText(text, markup, (sequence) => {
    if (/[[(]/.test(sequence)) return markupSign
    const code = /[ux](\w+)$/.exec(sequence)?.[1]
    if (code) return String.fromCharCode(Number.parseInt(code, 16))
    return sequence === '\\t' ? '\t' : '\n'
  })
}

// The underscore comes first in the pattern, so that the search can skip to it.
const outerUnderscores = /_(?<!__)(?:(?<![\p{L}\p{M}\p{N}]_)_*|_*(?![\p{L}\p{M}\p{N}_]))/gu

/** Marks the underscores of `_emphasis_` as markup, and keeps those inside a word. */
export function maskEmphasis(text: string): string {
  return text.replace(outerUnderscores, ({ length }) => markupSign.repeat(length))
}
