import type { Detection, Find } from '../detect.ts'

// One character in UTF-8, whose percent signs may have been encoded again; or a form's space.
const escaped =
  /%(?:25){0,3}(?:[0-7][\da-f]|[c-f][\da-f](?:%(?:25){0,3}[89ab][\da-f]){1,3})|(?<=[\d)])\+(?=\d)/gi

/** Searches the text as it reads once decoded, and reports the places in the text as it is. */
export function findPercentEncoded(find: Find, text: string, name?: string): Detection[] {
  if (text.search(escaped) < 0) return []
  let decoded = ''
  // Where each unit of `decoded` came from.
  const origins: number[] = []
  let copied = 0
  const copyUpTo = (end: number): void => {
    decoded += text.slice(copied, end)
    while (copied < end) origins.push(copied++)
  }
  for (const { 0: sequence, index } of text.matchAll(escaped)) {
    copyUpTo(index)
    for (const unit of decode(sequence).split('')) {
      decoded += unit
      origins.push(index)
    }
    copied += sequence.length
  }
  copyUpTo(text.length)
  return find(decoded, name).map(({ type, match, start }) => {
    const from = origins[start] as number
    return { type, match: text.slice(from, origins[start + match.length]), start: from }
  })
}

function decode(sequence: string): string {
  if (sequence === '+') return ' '
  const bytes = sequence.split('%').slice(1)
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => Number(`0x${byte.slice(-2)}`)))
}
