import type { Bytes } from '../http/read-bytes.ts'
import { toHex } from '../primitives/digest.ts'

const encoder = /* @__PURE__ */ new TextEncoder()
const decoder = /* @__PURE__ */ new TextDecoder()

export function toBytes(text: string): Bytes {
  return encoder.encode(text)
}

/** Reads UTF-8, with U+FFFD for whatever is not. */
export function toText(bytes: Uint8Array): string {
  return decoder.decode(bytes)
}

export function join(parts: readonly (string | Bytes)[]): Bytes {
  const chunks = parts.map((part) => (typeof part === 'string' ? toBytes(part) : part))
  const joined = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0))
  let offset = 0
  for (const chunk of chunks) {
    joined.set(chunk, offset)
    offset += chunk.length
  }
  return joined
}

interface Encoding {
  write(bytes: Uint8Array): string
  /** Gives `undefined` for text that is not in this encoding. */
  read(text: string): Bytes | undefined
}

export const hex: Encoding = {
  write: toHex,
  read(text) {
    if (text.length % 2 || !/^[\da-f]*$/i.test(text)) return undefined
    const bytes = new Uint8Array(text.length / 2)
    for (let index = 0; index < bytes.length; index++) {
      bytes[index] = (digitAt(text, index * 2) << 4) | digitAt(text, index * 2 + 1)
    }
    return bytes
  },
}

// In ASCII the low four bits count up from 0 for digits and from 1 for letters, which have bit 6 set.
function digitAt(text: string, index: number): number {
  const code = text.charCodeAt(index)
  return (code & 15) + (code >> 6) * 9
}

export const base64: Encoding = {
  write: (bytes) => btoa(String.fromCharCode(...bytes)),
  read(text) {
    let binary: string
    try {
      binary = atob(text)
    } catch {
      return undefined
    }
    const bytes = new Uint8Array(binary.length)
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index)
    return bytes
  },
}
