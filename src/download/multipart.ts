import { contentRange } from './ranges.ts'
import type { ByteRange } from './types.ts'

/** A piece of a body: bytes to send as they stand, or a range to read. Both have a `length`. */
export type Part = Uint8Array | ByteRange

/** Lays several ranges out as `multipart/byteranges` (RFC 9110 §14.6). */
export function multipart(
  ranges: readonly ByteRange[],
  size: number,
  fileType: string,
): { type: string; parts: Part[] } {
  const boundary = crypto.randomUUID()
  const encoder = new TextEncoder()
  const parts = ranges.flatMap((range, index) => {
    const fields = `Content-Type: ${fileType}\r\nContent-Range: ${contentRange(range, size)}`
    return [encoder.encode(`${index ? '\r\n' : ''}--${boundary}\r\n${fields}\r\n\r\n`), range]
  })
  return {
    type: `multipart/byteranges; boundary=${boundary}`,
    parts: [...parts, encoder.encode(`\r\n--${boundary}--\r\n`)],
  }
}
