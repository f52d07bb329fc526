import {
  errors,
  type JWTPayload,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
  jwtVerify,
  SignJWT,
} from 'jose'
import type { Exchange } from '../core/contracts.ts'
import { guardMiddleware } from '../core/guard-middleware.ts'
import type { Scope } from '../core/scope-types.ts'
import type { HttpRequest } from '../http/request.ts'
import { refuseMisspelt } from '../primitives/known-keys.ts'
import { grantedScopes, refusals } from './bearer.ts'
import { checkAlgorithms, checkOptionNames } from './jwt-options.ts'
import type { Demands, Jwt, JwtOptions, Verified } from './jwt-types.ts'
import { keysOf, type VerifyingKey } from './keys.ts'
import { type Reader, required, scopeOf, seconds } from './setting.ts'
import { tokenSource } from './token-source.ts'

const longestToken = 16_384
const registered = ['iss', 'sub', 'aud', 'exp', 'nbf', 'iat', 'jti']

/** A token that passed: what it said, and what the schema made of that. */
interface Accepted<Claims> {
  payload: JWTPayload
  claims: Verified<Claims>
}

/**
 * Issues and checks bearer tokens, with a secret, a key pair or a provider's JWKS.
 *
 * @example
 * const jwt = createJwt<{ sub: string }>({ secret: ({ env }) => env.JWT_SECRET, audience: 'api' })
 *
 * const signedIn = guard({
 *   name: 'signed-in',
 *   check: async (scope) => ({ user: await jwt.authenticate(scope) }),
 * })
 */
export function createJwt<Claims extends object = Record<string, unknown>>(
  options: JwtOptions<Claims>,
): Jwt<Claims> {
  const { claims: schema, type, keyId, expiresIn: lifetime = 3600, tolerance = 0 } = options
  seconds('createJwt: expiresIn', lifetime)
  seconds('createJwt: tolerance', tolerance, 0)
  if (schema && !schema['~standard']) {
    throw new TypeError('createJwt: claims is not a Standard Schema')
  }
  checkOptionNames(options)
  const source = tokenSource(options)
  const keys = keysOf(options)
  checkAlgorithms(options, keys.algorithms)
  const issuers = namesOf(options, 'issuer')
  const audiences = namesOf(options, 'audience')
  const refuse = refusals(source, options.realm)
  const checked = new WeakMap<HttpRequest, Promise<Accepted<Claims> | undefined>>()

  /** Reads every setting before it sees a token, so that a bad deployment fails for every caller. */
  async function checker(scope?: Scope): Promise<(token: string) => Promise<Accepted<Claims>>> {
    const candidates = await keys.verifying(scope)
    const rules = {
      algorithms: keys.algorithms,
      issuer: await issuers(scope),
      audience: await audiences(scope),
      typ: type,
      clockTolerance: tolerance,
      requiredClaims: ['exp'],
    }
    return async (token) => {
      if (token?.length > longestToken) {
        throw refuse.invalid(`The token is longer than ${longestToken} characters`)
      }
      const payload = await verifyWithAny(token, candidates, rules).catch((error: unknown) => {
        throw error instanceof errors.JOSEError ? refuse.rejected(error) : error
      })
      return { payload, claims: (await conform(payload, scope)) as Verified<Claims> }
    }
  }

  async function conform(payload: JWTPayload, scope?: Scope): Promise<object> {
    if (!schema) return payload
    const result = await schema['~standard'].validate(payload, { libraryOptions: { scope } })
    if (result.issues) throw refuse.invalid("The token's claims are not accepted", result.issues)
    // A schema drops what it does not declare, and the registered claims are promised regardless.
    const kept = Object.entries(payload).filter(([name]) => registered.includes(name))
    return { ...Object.fromEntries(kept), ...result.value }
  }

  function checkRequest(scope: Scope): Promise<Accepted<Claims> | undefined> {
    const { request } = scope
    const token = source.read(request)
    const outcome =
      checked.get(request) ?? checker(scope).then((check) => (token ? check(token) : undefined))
    checked.set(request, outcome)
    return outcome
  }

  const authenticate: Jwt<Claims>['authenticate'] = async (caller, demands) => {
    const scopes = scopesOf(demands)
    const accepted = await checkRequest(scopeOf(caller))
    if (!accepted) throw refuse.missing()
    const granted = grantedScopes(accepted.payload)
    if (!scopes.every((name) => granted.includes(name))) throw refuse.insufficient(scopes)
    return accepted.claims
  }

  return {
    authenticate,
    optional: async (caller) => (await checkRequest(scopeOf(caller)))?.claims,
    middleware(demands) {
      const scopes = scopesOf(demands)
      const check = async ({ scope }: Exchange): Promise<undefined> => {
        const claims = await authenticate(scope, demands)
        scope.context = { ...scope.context, claims }
      }
      const name = scopes.length ? `jwt(${scopes.join(' ')})` : 'jwt'
      return guardMiddleware('jwt', check, {
        guard: { name, security: source.security(scopes) },
        refusals: scopes.length ? [401, 403] : [401],
      })
    },
    async verify(token, caller) {
      const check = await checker(caller && scopeOf(caller))
      return (await check(token)).claims
    },
    async issue(claims, caller, issuing = {}) {
      refuseMisspelt('issue()', issuing, ['expiresIn'])
      const { expiresIn = lifetime } = issuing
      const scope = caller && scopeOf(caller)
      const iat = Math.floor(Date.now() / 1000)
      const exp = iat + seconds('issue: expiresIn', expiresIn)
      const iss = (await issuers(scope))?.[0]
      const aud = (await audiences(scope))?.[0]
      // The times come last, so that verified claims can be issued again as a fresh token.
      return new SignJWT({ iss, aud, ...claims, iat, exp })
        .setProtectedHeader({ alg: keys.algorithms[0], typ: type ?? 'JWT', kid: keyId })
        .sign(await keys.signing(scope))
    },
  }
}

/** A demand under another key, such as `scope`, would let every token in. */
function scopesOf({ scopes = [], ...others }: Demands = {}): readonly string[] {
  const [stray] = Object.keys(others)
  if (stray) throw new TypeError(`A token cannot be asked for "${stray}". Write { scopes: [...] }.`)
  return scopes
}

/** Only a wrong signature is worth another key: any other refusal would hold under all of them. */
async function verifyWithAny(
  token: string,
  [key, ...others]: readonly VerifyingKey[],
  rules: JWTVerifyOptions,
): Promise<JWTPayload> {
  try {
    return (await jwtVerify(token, key as JWTVerifyGetKey, rules)).payload
  } catch (error) {
    if (!(others.length && error instanceof errors.JWSSignatureVerificationFailed)) throw error
    return verifyWithAny(token, others, rules)
  }
}

/** An option that is present but undefined is a variable that was never set, not a check to skip. */
function namesOf(
  options: JwtOptions<unknown>,
  name: 'issuer' | 'audience',
): Reader<string[] | undefined> {
  const setting = options[name]
  if (!(name in options) || setting === null) return async () => undefined
  return required<string | string[], string[]>(`createJwt: ${name}`, setting, (value, label) => {
    const names = [value].flat()
    if (names.every((item) => item && typeof item === 'string')) return names
    throw new TypeError(`${label} must be text or a list of texts, none of them empty`)
  })
}
