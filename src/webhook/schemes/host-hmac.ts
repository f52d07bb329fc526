// Web Crypto is the verifier that works everywhere. On Bun and Deno each of its calls goes to
// another thread and back, which takes several times as long as the HMAC of a usual webhook.
import { isWorkers } from '../../http/host.ts'
import type { Bytes } from '../../http/read-bytes.ts'
import type { Hash, SignedParts } from './types.ts'

/** Whether any of the signatures is the HMAC of `signed`. Each must have the length of the hash. */
export type HmacCheck = (signatures: readonly Bytes[], signed: SignedParts) => boolean

/** The part of `node:crypto` that is used. */
interface HostCrypto {
  createHmac(
    hash: string,
    key: Bytes,
  ): { update(data: string | Bytes): unknown; digest(): Uint8Array }
  timingSafeEqual(one: Uint8Array, other: Uint8Array): boolean
}

interface Host {
  process?: { getBuiltinModule?(name: 'node:crypto'): HostCrypto | undefined }
}

/** In bytes. A longer message is worth the other thread, since this one has requests to serve. */
export const longestHostMessage = 65_536

/** A check that answers at once, if the runtime has one to offer. */
export function hostHmac(hash: Hash, key: Bytes): HmacCheck | undefined {
  const host = !isWorkers() && (globalThis as Host).process?.getBuiltinModule?.('node:crypto')
  if (!host) return undefined
  const name = hash.replace('SHA-', 'sha')
  return (signatures, signed) => {
    const hmac = host.createHmac(name, key)
    for (const part of signed) hmac.update(part)
    const expected = hmac.digest()
    return signatures.some((signature) => host.timingSafeEqual(signature, expected))
  }
}
