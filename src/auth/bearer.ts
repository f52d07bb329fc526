// The Bearer scheme of RFC 6750: how scopes are granted, and how a refusal is worded.

import { errors, type JWTPayload } from 'jose'
import { ForbiddenError, type HttpError, UnauthorizedError } from '../http/errors.ts'
import type { TokenSource } from './token-source.ts'

interface Refusals {
  missing(): HttpError
  invalid(reason: string, cause?: unknown): HttpError
  /** For what jose threw. */
  rejected(cause: errors.JOSEError): HttpError
  insufficient(scopes: readonly string[]): HttpError
}

export function grantedScopes({ scope, scp }: JWTPayload): unknown[] {
  const granted = scope ?? scp
  return typeof granted === 'string' ? granted.split(' ') : [granted].flat()
}

export function refusals({ scheme, hint }: TokenSource, realm = 'api'): Refusals {
  if (!/^[ -~]+$/.test(realm)) throw new TypeError('createJwt: realm must be printable ASCII')
  const challenge = (parameters?: Record<string, string>): Record<string, string> => {
    const pairs = Object.entries({ realm, ...parameters }).map(
      ([name, value]) => `${name}=${JSON.stringify(value)}`,
    )
    return { 'WWW-Authenticate': `${scheme} ${pairs.join(', ')}` }
  }
  const invalid = (reason: string, cause?: unknown, code = 'token_invalid'): HttpError =>
    new UnauthorizedError(reason, {
      code,
      headers: challenge({ error: 'invalid_token', error_description: reason }),
      cause,
    })
  return {
    invalid,
    missing: () =>
      new UnauthorizedError(hint, {
        code: 'token_missing',
        headers: challenge(),
      }),
    rejected: (cause) =>
      cause instanceof errors.JWTExpired
        ? invalid('The token has expired', cause, 'token_expired')
        : invalid(reasonFor(cause), cause),
    insufficient: (scopes) =>
      new ForbiddenError(`The token must grant ${scopes.join(' and ')}`, {
        code: 'token_scope_missing',
        headers: challenge({ error: 'insufficient_scope', scope: scopes.join(' ') }),
      }),
  }
}

// jose's own messages can quote the token, which must not reach a header.
const reasons: Record<string, string> = {
  ERR_JOSE_ALG_NOT_ALLOWED: "The token's algorithm is not accepted",
  ERR_JWS_SIGNATURE_VERIFICATION_FAILED: "The token's signature is wrong",
  ERR_JWKS_NO_MATCHING_KEY: "The token's key is not known",
  ERR_JWKS_MULTIPLE_MATCHING_KEYS: 'The token does not say which key signed it',
}

function reasonFor(error: errors.JOSEError): string {
  if (error instanceof errors.JWTClaimValidationFailed) {
    return `The token's ${error.claim} is ${error.reason === 'missing' ? 'missing' : 'not accepted'}`
  }
  return reasons[error.code] ?? 'The token is malformed'
}
