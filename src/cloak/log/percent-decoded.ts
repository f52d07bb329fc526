import { DecodedText } from '../decoded-text.ts'
import type { Detection, Find } from '../detect.ts'

// One character in UTF-8, whose percent signs may have been encoded again; or a form's space.
const escaped =
  /%(?:25){0,3}(?:[0-7][\da-f]|[c-f][\da-f](?:%(?:25){0,3}[89ab][\da-f]){1,3})|(?<=[\d)])\+(?=\d)/gi

/** Searches the text as it reads once decoded, and reports the places in the text as it is. */
export function findPercentEncoded(find: Find, text: string, name?: string): Detection[] {
  if (text.search(escaped) < 0) return []
  const decoded = new DecodedText(text, escaped, decode)
  return find(decoded.text, name).map(({ type, match, start }) =>
    decoded.detection(type, start, match.length),
  )
}

function decode(sequence: string): string {
  if (sequence === '+') return ' '
  const bytes = sequence.split('%').slice(1)
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => Number(`0x${byte.slice(-2)}`)))
}
