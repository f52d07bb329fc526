// What may be handed from one client to another.

import type { Exchange } from '../../core/contracts.ts'
import { mediaTypeOf } from './page-types.ts'
import type { Settings } from './settings.ts'
import { unkeyedNames } from './variants.ts'

/** In characters. It bounds the keys that a client can make the store hold. */
const longestUrl = 2048

/** Whether a request may be answered from the cache, and its answer be kept. */
export function isAnonymous({ credentials, ignoreCookies }: Settings, { raw }: Exchange): boolean {
  const { headers, url } = raw
  if (url.length > longestUrl || credentials.some((name) => headers.has(name))) return false
  const cookies = headers.get('Cookie')?.split(';') ?? []
  return cookies.every((cookie) => {
    const name = cookie.replace(/=.*/s, '').trim()
    return ignoreCookies.some((ignored) =>
      typeof ignored === 'string' ? ignored === name : name.search(ignored) >= 0,
    )
  })
}

/** Whether a response's headers show that it was made for one client. */
export function isPersonal(headers: Iterable<[string, string]>): boolean {
  for (const [name, value] of headers) {
    if (name === 'set-cookie') return true
    if (name.endsWith('cache-control') && /\b(?:private|no-store|no-cache)\b/i.test(value))
      return true
    // The nonce in a kept page would not be the one in the next response's policy.
    if (name.startsWith('content-security-policy') && value.includes("'nonce-")) return true
  }
  return false
}

/** Whether what a handler made is a whole page that depends on no header outside the key. */
export function isKeepable(status: number, headers: Headers, vary: readonly string[]): boolean {
  return (
    status === 200 &&
    !isPersonal(headers) &&
    !headers.has('Content-Encoding') &&
    !/^text\/event-stream$|ndjson$/.test(mediaTypeOf(headers)) &&
    !unkeyedNames(headers, vary).length
  )
}
