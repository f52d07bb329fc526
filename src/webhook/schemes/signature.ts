import type { Bytes } from '../../http/read-bytes.ts'
import type { Awaitable } from '../../primitives/awaitable.ts'
import { base64, hex, join } from '../bytes.ts'
import { longestHostMessage } from './host-hmac.ts'
import { type Key, keyOf } from './keys.ts'
import { fieldOf, listOf } from './places.ts'
import type { Signable, SignedParts, WebhookScheme } from './types.ts'

const encodings = { hex, base64 }

const signatureSizes = { 'SHA-1': 20, 'SHA-256': 32, 'SHA-384': 48, 'SHA-512': 64, Ed25519: 64 }

/** The most signatures that one webhook carries. Each costs the receiver a pass over the body. */
export const maxSignatures = 8

export function checkScheme(scheme: WebhookScheme): void {
  if (!listOf(scheme?.signature)[0]?.header) {
    throw new TypeError('scheme must be a webhook scheme, such as github or hmac()')
  }
  const { name, algorithm = 'SHA-256', encoding = 'hex' } = scheme
  if (!Object.hasOwn(signatureSizes, algorithm)) {
    const known = Object.keys(signatureSizes).join(', ')
    throw new TypeError(`The ${name} scheme's algorithm is ${algorithm}; use one of ${known}`)
  }
  if (!Object.hasOwn(encodings, encoding)) {
    throw new TypeError(`The ${name} scheme's encoding is ${encoding}; use hex or base64`)
  }
  if (scheme.timestamp && !fieldOf(scheme.timestamp) && !scheme.signed) {
    throw new TypeError(`The ${name} scheme does not sign its timestamp; add it in signed()`)
  }
}

/** Milliseconds in one unit of the scheme's timestamps. */
export function tickOf(scheme: WebhookScheme): number {
  return scheme.timestampUnit === 'milliseconds' ? 1 : 1000
}

/** The bytes of a signature, or `undefined` if the text cannot be one. */
export function decodeSignature(scheme: WebhookScheme, text: string): Bytes | undefined {
  const bytes = encodings[scheme.encoding ?? 'hex'].read(text)
  return bytes?.length === signatureSizes[scheme.algorithm ?? 'SHA-256'] ? bytes : undefined
}

export function signedParts(scheme: WebhookScheme, message: Signable): Awaitable<SignedParts> {
  return scheme.signed ? scheme.signed(message) : [message.body]
}

export async function createSignature(
  scheme: WebhookScheme,
  secret: string,
  signed: Bytes,
): Promise<string> {
  const { cryptoKey: key } = await keyOf(scheme, secret, 'sign')
  const signature = await crypto.subtle.sign(key.algorithm.name, key, signed)
  return encodings[scheme.encoding ?? 'hex'].write(new Uint8Array(signature))
}

/** Whether any of the keys made any of the signatures. Either way of checking compares in constant time. */
export function isSignedBy(
  keys: readonly Key[],
  signatures: readonly Bytes[],
  signed: SignedParts,
): Awaitable<boolean> {
  const length = signed.reduce((sum, part) => sum + part.length, 0)
  return keys[0]?.check && length <= longestHostMessage
    ? keys.some(({ check }) => check?.(signatures, signed))
    : checkWithWebCrypto(keys, signatures, bytesOf(signed))
}

/** A body that is signed alone is not copied. */
function bytesOf(parts: SignedParts): Bytes {
  return parts.length === 1 && parts[0] instanceof Uint8Array ? parts[0] : join(parts)
}

async function checkWithWebCrypto(
  keys: readonly Key[],
  signatures: readonly Bytes[],
  signed: Bytes,
): Promise<boolean> {
  for (const { cryptoKey: key } of keys) {
    for (const signature of signatures) {
      if (await crypto.subtle.verify(key.algorithm.name, key, signature, signed)) return true
    }
  }
  return false
}
