import { importJWK, importPKCS8, importSPKI, importX509, type JWTVerifyGetKey } from 'jose'
import type { Key, KeyOptions, KeyPairOptions, KeySetOptions, SecretOptions } from './jwt-types.ts'
import { keySetReader } from './key-set.ts'
import { type Reader, required, requiredSecrets, type Setting } from './setting.ts'

export type VerifyingKey = CryptoKey | Uint8Array | JWTVerifyGetKey

/** The keys of one kind of token, whichever way they were given. */
interface Keys {
  /** The first is the one that signs. */
  algorithms: [string, ...string[]]
  /** A signature by any one of them will do. */
  verifying: Reader<readonly VerifyingKey[]>
  signing: Reader<CryptoKey | Uint8Array>
}

const secretAlgorithms = ['HS256', 'HS384', 'HS512']
const keyAlgorithms = [
  ...['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512'],
  ...['ES256', 'ES384', 'ES512', 'EdDSA', 'Ed25519'],
]

export function keysOf(options: KeyOptions): Keys {
  const isPair = 'publicKey' in options || 'privateKey' in options
  if (['secret' in options, isPair, 'jwks' in options].filter(Boolean).length !== 1) {
    throw new TypeError('createJwt takes one of: secret; publicKey or privateKey; jwks')
  }
  if ('secret' in options) return fromSecret(options)
  return 'jwks' in options ? fromKeySet(options) : fromPair(options)
}

function fromSecret({ secret, algorithm = 'HS256' }: SecretOptions): Keys {
  const algorithms = pinned('algorithm', [algorithm], secretAlgorithms)
  // RFC 7518, section 3.2: the key is at least as long as the hash.
  const read = requiredSecrets('createJwt: secret', secret, Number(algorithm.slice(2)) / 8)
  return { algorithms, verifying: read, signing: async (scope) => (await read(scope))[0] }
}

function fromPair(options: KeyPairOptions): Keys {
  const algorithms = pinned('algorithm', [options.algorithm], keyAlgorithms)
  const reader = (type: 'public' | 'private'): Reader<CryptoKey> =>
    `${type}Key` in options
      ? keyReader(type, options[`${type}Key`], options.algorithm)
      : lacking(`${type}Key`)
  return { algorithms, verifying: alone(reader('public')), signing: reader('private') }
}

function fromKeySet(options: KeySetOptions): Keys {
  const algorithms = pinned('algorithms', options.algorithms, keyAlgorithms)
  if (options.audience === undefined) {
    throw new TypeError(
      'createJwt: jwks needs an audience, or tokens meant for other apps would pass. Give null if the tokens have none.',
    )
  }
  return {
    algorithms,
    verifying: alone(keySetReader(options)),
    signing: lacking('secret or privateKey'),
  }
}

function pinned(name: string, given: readonly string[], known: string[]): Keys['algorithms'] {
  const [first, ...rest] = Array.isArray(given) ? given : []
  if (first && given.every((algorithm) => known.includes(algorithm))) return [first, ...rest]
  throw new TypeError(`createJwt: ${name} must be among ${known.join(', ')}, not "${given}"`)
}

function alone(read: Reader<VerifyingKey>): Keys['verifying'] {
  return async (scope) => [await read(scope)]
}

function lacking(name: string): Reader<never> {
  return () => Promise.reject(new TypeError(`createJwt was given no ${name}, which this needs`))
}

function keyReader(
  type: 'public' | 'private',
  setting: Setting<Key> | undefined,
  algorithm: string,
): Reader<CryptoKey> {
  const name = `createJwt: ${type}Key`
  const read = required<Key>(name, setting)
  // The key is kept, never its promise: on Workers a promise belongs to the request that made it.
  let last: { source: Key; key: CryptoKey } | undefined
  return async (scope) => {
    const source = await read(scope)
    if (last?.source === source) return last.key
    const wrong = (cause?: unknown): never => {
      throw new TypeError(`${name} is not a ${type} key for ${algorithm}`, { cause })
    }
    const key = await importKey(source, algorithm).catch(wrong)
    if (!(key instanceof CryptoKey) || key.type !== type) return wrong()
    last = { source, key }
    return key
  }
}

async function importKey(source: Key, algorithm: string): Promise<CryptoKey | Uint8Array> {
  if (source instanceof CryptoKey) return source
  if (typeof source !== 'string') return importJWK(source, algorithm)
  // A variable often holds its line breaks as a backslash and an n.
  const pem = source.replaceAll('\\n', '\n').trim()
  if (pem.startsWith('-----BEGIN CERTIFICATE')) return importX509(pem, algorithm)
  return (pem.includes('PRIVATE KEY-----') ? importPKCS8 : importSPKI)(pem, algorithm)
}
