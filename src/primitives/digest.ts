export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')
}

/** The first `length` bytes of the SHA-256, in hexadecimal. */
export async function hexDigest(bytes: BufferSource, length = 32): Promise<string> {
  return toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes), 0, length))
}
