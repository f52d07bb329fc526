import type { Bytes } from '../../http/read-bytes.ts'
import type { Awaitable } from '../../primitives/awaitable.ts'
import { hex, toBytes } from '../bytes.ts'
import { type HmacCheck, hostHmac } from './host-hmac.ts'
import { listOf } from './places.ts'
import type { Secrets, WebhookScheme } from './types.ts'

type Usage = 'sign' | 'verify'

export interface Key {
  cryptoKey: CryptoKey
  /** A quicker way to verify with the same key, where the runtime has one. */
  check?: HmacCheck | undefined
}

/** What stands before the seed in the PKCS #8 form of an Ed25519 key (RFC 8410, section 7). */
const pkcs8Prefix = '302e020100300506032b657004220420'

const maxKeptKeys = 64

// An import costs as much as a verification on Deno. Only finished keys are kept: on Workers, a
// promise made by one request may never settle for another.
const keptKeys = /* @__PURE__ */ new WeakMap<WebhookScheme, Map<string, Key>>()

export function checkSecrets(scheme: WebhookScheme, secrets: Secrets): readonly string[] {
  const list = listOf(secrets)
  if (!list.length || list.some((secret) => typeof secret !== 'string' || !secret.trim())) {
    throw new TypeError(
      `A secret of the ${scheme.name} webhook is missing or empty; check that its variable is set`,
    )
  }
  return list as readonly string[]
}

export function keyOf(scheme: WebhookScheme, secret: string, usage: Usage): Awaitable<Key> {
  const kept = keptKeys.get(scheme) ?? new Map<string, Key>()
  const name = `${usage} ${secret}`
  return (
    kept.get(name) ??
    importKey(scheme, secret, usage).then((key) => {
      if (kept.size >= maxKeptKeys) kept.clear()
      keptKeys.set(scheme, kept.set(name, key))
      return key
    })
  )
}

async function importKey(scheme: WebhookScheme, secret: string, usage: Usage): Promise<Key> {
  const { name, algorithm: hash = 'SHA-256', key = toBytes } = scheme
  if (hash === 'Ed25519') return { cryptoKey: await importEd25519(name, secret, usage) }
  const bytes = key(secret)
  if (!bytes?.length) {
    throw new TypeError(`A secret is not in the form of the ${name} scheme; copy it whole`)
  }
  const cryptoKey = await crypto.subtle.importKey('raw', bytes, { name: 'HMAC', hash }, false, [
    usage,
  ])
  return { cryptoKey, check: hostHmac(hash, bytes) }
}

function importEd25519(name: string, secret: string, usage: Usage): Promise<CryptoKey> {
  const isPrivate = usage === 'sign'
  if (!/^[\da-f]{64}$/i.test(secret)) {
    const kind = isPrivate ? 'private' : 'public'
    throw new TypeError(`To ${usage}, the ${name} scheme takes a ${kind} key of 64 hex digits`)
  }
  const bytes = hex.read(isPrivate ? pkcs8Prefix + secret : secret) as Bytes
  return crypto.subtle.importKey(isPrivate ? 'pkcs8' : 'raw', bytes, 'Ed25519', false, [usage])
}
