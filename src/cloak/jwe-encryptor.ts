import { base64url, CompactEncrypt, compactDecrypt } from 'jose'
import { environment } from '../http/host.ts'
import type { Encryptor } from './vault-entry.ts'

const header = { alg: 'dir', enc: 'A256GCM' }
const allowed = { keyManagementAlgorithms: ['dir'], contentEncryptionAlgorithms: ['A256GCM'] }

/**
 * Makes a key for {@link jweEncryptor}: 32 random bytes in base64url.
 *
 * @example
 * console.log(`CLOAK_PRIVATE_KEY=${generateKey()}`)
 */
export function generateKey(): string {
  return base64url.encode(crypto.getRandomValues(new Uint8Array(32)))
}

/**
 * Encrypts vault entries with AES-256-GCM. It takes a key, a list of keys, or an `env` that has
 * `CLOAK_PRIVATE_KEY`; with no argument, the process's variables. The first key encrypts, and all
 * of them decrypt. In one string, keys are separated by commas.
 *
 * @example
 * createCloak({ detectors, store, encryptor: jweEncryptor([newKey, oldKey]) })
 */
export function jweEncryptor(source?: string | readonly string[] | object): Encryptor {
  const keys = keysOf(source ?? environment(undefined)).map(decodeKey)
  const [current] = keys
  if (!current) {
    throw new TypeError(
      'jweEncryptor() has no key. Set CLOAK_PRIVATE_KEY; on Workers, pass the key or `env`.',
    )
  }
  return {
    encrypt: (plaintext) =>
      new CompactEncrypt(new TextEncoder().encode(plaintext))
        .setProtectedHeader(header)
        .encrypt(current),
    async decrypt(ciphertext) {
      let failure: unknown
      for (const key of keys) {
        try {
          const { plaintext } = await compactDecrypt(ciphertext, key, allowed)
          return new TextDecoder().decode(plaintext)
        } catch (error) {
          failure = error
        }
      }
      throw failure
    },
  }
}

function keysOf(source: string | object): readonly unknown[] {
  if (Array.isArray(source)) return source
  const keys =
    typeof source === 'string' ? source : (source as Record<string, unknown>).CLOAK_PRIVATE_KEY
  return typeof keys === 'string' && keys !== '' ? keys.split(',') : []
}

function decodeKey(key: unknown, index: number): Uint8Array {
  const [, digits] = /^\s*([\w+/-]{43})=?\s*$/.exec(String(key)) ?? []
  if (digits) return base64url.decode(digits.replaceAll('+', '-').replaceAll('/', '_'))
  throw new TypeError(`Cloak key ${index + 1} is not 32 bytes in base64. Use generateKey().`)
}
