import { UnsupportedMediaTypeError } from './errors.ts'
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
  const first = bytes[0] ?? 0
  const label = (first > 127 && byteOrderMarks[`${first},${bytes[1]}`]) || charset
  if (label === 'utf-8') {
    // Deno's strict decoder is several times slower, and text with nothing replaced needs none.
    const text = lenientUtf8.decode(bytes)
    if (!text.includes('\ufffd')) return text
  }
  let decoder: TextDecoder | undefined
  try {
    decoder = new TextDecoder(label, { fatal: true })
    return decoder.decode(bytes)
  } catch {
    throw decoder
      ? malformed(`The text is not valid ${label}; declare its charset${advice}`)
      : new UnsupportedMediaTypeError(`Unknown charset ${label}`)
  }
}

export function charsetOf(contentType = ''): string | undefined {
  if (!contentType.includes(';')) return undefined
  return /;\s*charset=[ "]*([^";\s]*)/i.exec(contentType)?.[1]?.toLowerCase()
}
