import type { MiddlewareHandler } from 'hono'
import type { JSONWebKeySet, JWK } from 'jose'
import type { StandardSchema } from '../http/schema.ts'
import type { Caller, Secrets, Setting } from './setting.ts'

type Bits = 256 | 384 | 512

type SecretAlgorithm = `HS${Bits}`
type KeyAlgorithm = `${'RS' | 'PS' | 'ES'}${Bits}` | 'EdDSA' | 'Ed25519'

/** PEM text (SPKI or a certificate; PKCS #8 for a private key), a JWK or a `CryptoKey`. */
export type Key = string | JWK | CryptoKey

/** Tokens signed and checked with a shared secret. */
export interface SecretOptions {
  /** At least as many bytes as the algorithm's hash: 32 for HS256. Of several, the first signs. */
  secret: Setting<Secrets>
  /** The only algorithm accepted. Default HS256. */
  algorithm?: SecretAlgorithm
}

/** Tokens checked with a public key, signed with a private key, or both. */
export interface KeyPairOptions {
  publicKey?: Setting<Key>
  privateKey?: Setting<Key>
  /** The only algorithm accepted. */
  algorithm: KeyAlgorithm
}

/** Tokens from an identity provider, checked with the keys it publishes. */
export interface KeySetOptions {
  /** The key set's HTTPS URL, or the key set itself. */
  jwks: Setting<string | URL | JSONWebKeySet>
  /** The only algorithms accepted. */
  algorithms: readonly KeyAlgorithm[]
  /** A provider signs for other apps too, so name yours. `null` if its tokens have no `aud`. */
  audience: Setting<string | string[]> | null
  /** Seconds for which fetched keys are used. Default 600. */
  ttl?: number
  /** Seconds after a fetch before an unknown key id causes another. Default 30. */
  cooldown?: number
  /** Milliseconds to wait for the key set. Default 5,000. */
  timeout?: number
}

export type KeyOptions = SecretOptions | KeyPairOptions | KeySetOptions

export type JwtOptions<Claims = Record<string, unknown>> = KeyOptions & {
  /** The `iss` to accept, or several. The first is written into issued tokens. */
  issuer?: Setting<string | string[]>
  /** The `aud` to accept, or several. The first is written into issued tokens. */
  audience?: Setting<string | string[]> | null
  /** Checks and types the claims. A token that fails it is refused. */
  claims?: StandardSchema<unknown, Claims>
  /** Seconds for which an issued token is valid. Default 3,600. */
  expiresIn?: number
  /** Seconds by which the issuer's clock may differ. Default 0. */
  tolerance?: number
  /** The `typ` header to demand and to issue, such as `at+jwt`. */
  type?: string
  /** The `kid` header of issued tokens. */
  keyId?: string
  /** The `Authorization` scheme that carries the token. Default `Bearer`. */
  scheme?: string
  /** The cookie that carries the token. The header is then read only if `scheme` is given too, and first. */
  cookie?: string
  /** Named in `WWW-Authenticate`. */
  realm?: string
}

/** The claims of RFC 7519. Times are seconds since 1970. */
export interface RegisteredClaims {
  exp: number
  iat?: number
  nbf?: number
  iss?: string
  aud?: string | string[]
  sub?: string
  jti?: string
}

export type Verified<Claims> = Claims & RegisteredClaims

export interface Demands {
  /** OAuth scopes that the token's `scope` or `scp` claim must all grant, or the answer is 403. */
  scopes?: readonly string[]
}

/** Issues and checks one kind of token. */
export interface Jwt<Claims = Record<string, unknown>> {
  /** The claims of the request's bearer token, or a 401. The token is checked once a request. */
  authenticate(scope: Caller, demands?: Demands): Promise<Verified<Claims>>
  /** As `authenticate`, but a request with no bearer token gives `undefined`. A bad one is still a 401. */
  optional(scope: Caller): Promise<Verified<Claims> | undefined>
  /** Middleware that authenticates each request and adds `claims` to its context. */
  middleware(demands?: Demands): MiddlewareHandler
  /** The claims of a token from anywhere else, or a 401. `scope` is for settings that are functions. */
  verify(token: string, scope?: Caller): Promise<Verified<Claims>>
  /** Signs a token. `scope` is for settings that are functions. */
  issue(
    claims: Claims & Partial<RegisteredClaims>,
    scope?: Caller,
    options?: { expiresIn?: number },
  ): Promise<string>
}
