import { createLocalJWKSet, createRemoteJWKSet, errors, type JWTVerifyGetKey } from 'jose'
import { ServiceUnavailableError } from '../http/errors.ts'
import { longestDelay } from '../primitives/timers.ts'
import type { KeySetOptions } from './jwt-types.ts'
import { type Reader, required, seconds } from './setting.ts'

/** Key sets kept at a time, for an app whose `jwks` differs by tenant. */
const mostKept = 100

const loopback = ['localhost', '127.0.0.1', '[::1]']

/** Finds a token's key in a JWKS. jose keeps the keys, and on Workers shares no fetch between requests. */
export function keySetReader(options: KeySetOptions): Reader<JWTVerifyGetKey> {
  const { jwks, ttl = 600, cooldown = 30, timeout = 5000 } = options
  if (!(Number.isInteger(timeout) && timeout > 0 && timeout <= longestDelay)) {
    throw new RangeError(
      `createJwt: timeout must be whole milliseconds from 1 to ${longestDelay}, not ${timeout}`,
    )
  }
  const timing = {
    cacheMaxAge: seconds('createJwt: ttl', ttl) * 1000,
    cooldownDuration: seconds('createJwt: cooldown', cooldown, 0) * 1000,
    timeoutDuration: timeout,
  }
  const kept = new Map<unknown, JWTVerifyGetKey>()
  const read = required('createJwt: jwks', jwks, (source, name) => {
    const isRemote = typeof source === 'string' || source instanceof URL
    const id = isRemote ? `${source}` : source
    const keySet =
      kept.get(id) ??
      (isRemote
        ? createRemoteJWKSet(secureUrl(`${source}`, name), timing)
        : createLocalJWKSet(source))
    kept.set(id, keySet)
    if (kept.size > mostKept) kept.delete(kept.keys().next().value)
    return keySet
  })
  return async (scope) => reportingOutages(await read(scope))
}

function secureUrl(text: string, name: string): URL {
  const url = URL.canParse(text) && new URL(text)
  if (url && (url.protocol === 'https:' || loopback.includes(url.hostname))) return url
  throw new TypeError(`${name} must be an https URL, not "${text}"`)
}

/** A provider that is down is not the client's fault, and a 401 would make it discard a good token. */
function reportingOutages(keySet: JWTVerifyGetKey): JWTVerifyGetKey {
  return async (header, token) => {
    try {
      return await keySet(header, token)
    } catch (cause) {
      const isUnknownKey =
        cause instanceof errors.JWKSNoMatchingKey ||
        cause instanceof errors.JWKSMultipleMatchingKeys
      if (isUnknownKey) throw cause
      throw new ServiceUnavailableError('The keys that check tokens cannot be loaded', {
        code: 'token_keys_unavailable',
        cause,
      })
    }
  }
}
