import { checkLimit, type Limits } from './limits.ts'
import { decodeText, markedCharset } from './text.ts'

const [space, percent, ampersand, plus, equals] = [32, 37, 38, 43, 61]

/**
 * Reads a URL-encoded form in any charset. It works on bytes, as an escape can be half of a
 * character, and as replacing pluses and escapes in a long string takes ten times its size.
 */
export function readPairs(
  sent: Uint8Array,
  declared: string | undefined,
  limits: Limits,
  decode: (bytes: Uint8Array, charset: string | undefined) => string = decodeText,
): [string, string][] {
  // Escapes stand for single bytes, which in UTF-16 text can only be UTF-8.
  const isRecoded = markedCharset(sent) || /^(utf-16|ucs-2|unicode)/.test(declared ?? '')
  const bytes = isRecoded ? new TextEncoder().encode(decode(sent, declared)) : sent
  const charset = isRecoded ? 'utf-8' : declared
  const buffer = new Uint8Array(bytes.length + 1)
  const textOf = (start: number, end: number): string =>
    decode(unescapeInto(buffer, bytes, start, end), charset).slice(1)

  const pairs: [string, string][] = []
  for (let start = 0; start < bytes.length; start++) {
    if (bytes[start] === ampersand) continue
    checkLimit(limits, 'fields', pairs.length + 1)
    const next = bytes.indexOf(ampersand, start)
    const end = next < 0 ? bytes.length : next
    let keyEnd = start
    while (keyEnd < end && bytes[keyEnd] !== equals) keyEnd++
    pairs.push([textOf(start, keyEnd), textOf(keyEnd + 1, end)])
    start = end
  }
  return pairs
}

/** The result starts with a space, which keeps its first bytes from being taken for a byte-order mark. */
function unescapeInto(
  buffer: Uint8Array,
  bytes: Uint8Array,
  start: number,
  end: number,
): Uint8Array {
  buffer[0] = space
  let size = 1
  for (let at = start; at < end; at++) {
    const byte = bytes[at] as number
    // A `%` that starts no escape stands for itself, as in `100%`.
    const escaped = byte === percent ? hexDigit(bytes[at + 1]) * 16 + hexDigit(bytes[at + 2]) : -1
    buffer[size++] = escaped >= 0 ? escaped : byte === plus ? space : byte
    if (escaped >= 0) at += 2
  }
  return buffer.subarray(0, size)
}

/** NaN for anything else. */
function hexDigit(byte = 0): number {
  return Number.parseInt(String.fromCharCode(byte), 16)
}
