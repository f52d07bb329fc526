import { base64, hex } from './bytes.ts'

/**
 * Makes a secret of 32 random bytes, as `whsec_` and their base64. It suits every HMAC scheme.
 *
 * @example
 * await saveEndpoint({ url, secret: generateSecret() })
 */
export function generateSecret(): string {
  return `whsec_${base64.write(crypto.getRandomValues(new Uint8Array(32)))}`
}

/**
 * Makes the keys of an Ed25519 scheme, in hex. The private one signs and the public one verifies.
 *
 * @example
 * const { publicKey, privateKey } = await generateKeyPair()
 * const request = await signWebhook(url, { scheme: discord, secret: privateKey, payload })
 */
export async function generateKeyPair(): Promise<{ publicKey: string; privateKey: string }> {
  const pair = await crypto.subtle.generateKey('Ed25519', true, ['sign', 'verify'])
  const { publicKey, privateKey } = pair as CryptoKeyPair
  // Either export ends with the 32 bytes of the key itself.
  const toHex = (exported: ArrayBuffer): string => hex.write(new Uint8Array(exported).slice(-32))
  return {
    publicKey: toHex(await crypto.subtle.exportKey('raw', publicKey)),
    privateKey: toHex(await crypto.subtle.exportKey('pkcs8', privateKey)),
  }
}
