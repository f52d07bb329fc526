import { type HttpError, UnsupportedMediaTypeError } from './errors.ts'
import { malformed } from './form.ts'

const byteOrderMarks: Record<string, string> = {
  '255,254': 'utf-16le',
  '254,255': 'utf-16be',
  '239,187': 'utf-8',
}

const lenientUtf8 = /* @__PURE__ */ new TextDecoder()

/**
 * Decodes text. A byte-order mark outranks the declared charset, and is dropped.
 * `advice` ends the message about bytes that are not valid.
 */
export function decodeText(bytes: Uint8Array, charset = 'utf-8', advice = ''): string {
  const label = markedCharset(bytes) ?? charset
  if (label === 'utf-8') {
    // Deno's strict decoder is several times slower.
    const text = lenientUtf8.decode(bytes)
    if (hasReplacements(text, bytes)) throw notValid(label, advice)
    return text
  }
  let decoder: TextDecoder | undefined
  try {
    decoder = new TextDecoder(label, { fatal: true })
    return decoder.decode(bytes)
  } catch {
    if (decoder) throw notValid(label, advice)
    throw new UnsupportedMediaTypeError(`Unknown charset ${label}`)
  }
}

/** The charset that a byte-order mark names, if the bytes start with one. */
export function markedCharset(bytes: Uint8Array): string | undefined {
  const first = bytes[0] ?? 0
  return first > 127 ? byteOrderMarks[`${first},${bytes[1]}`] : undefined
}

/** Whether the text has more of U+FFFD than its UTF-8 spells out. Decoding again would double the memory. */
function hasReplacements(text: string, bytes: Uint8Array): boolean {
  let spelled = -1
  for (let at = text.indexOf('\ufffd'); at >= 0; at = text.indexOf('\ufffd', at + 1)) {
    do spelled = bytes.indexOf(0xef, spelled + 1)
    while (spelled >= 0 && (bytes[spelled + 1] !== 0xbf || bytes[spelled + 2] !== 0xbd))
    if (spelled < 0) return true
  }
  return false
}

function notValid(charset: string, advice: string): HttpError {
  return malformed(`The text is not valid ${charset}; declare its charset${advice}`)
}

export function charsetOf(contentType = ''): string | undefined {
  if (!contentType.includes(';')) return undefined
  return /;\s*charset=[ "]*([^";\s]*)/i.exec(contentType)?.[1]?.toLowerCase()
}
