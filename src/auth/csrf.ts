import type { MiddlewareHandler } from 'hono'
import { generateCookie, getCookie, setCookie } from 'hono/cookie'
import { base64url, jwtVerify, SignJWT } from 'jose'
import { guardMiddleware } from '../core/guard-middleware.ts'
import type { Scope } from '../core/scope-types.ts'
import { ForbiddenError, UnsupportedMediaTypeError } from '../http/errors.ts'
import type { Fields } from '../http/form.ts'
import type { HttpRequest } from '../http/request.ts'
import type { Awaitable } from '../primitives/awaitable.ts'
import { refuseMisspelt } from '../primitives/known-keys.ts'
import {
  type Caller,
  requiredSecrets,
  type Secrets,
  type Setting,
  scopeOf,
  seconds,
} from './setting.ts'

export interface CsrfOptions {
  /** At least 32 bytes; of several, the first signs. It may be that of your JWTs: the keys differ. */
  secret: Setting<Secrets>
  /** Seconds for which a token is valid. Default 86,400. */
  expiresIn?: number
  /** Also binds tokens to whoever is signed in, so that they end with the session. */
  session?: (scope: Scope) => Awaitable<string | undefined>
  /** The cookie's name, `csrf` by default. A secure one gets the prefix `__Host-`. */
  cookie?: string
  /** Whether the cookie is for HTTPS only. By default it is when the request came that way. */
  secure?: boolean
  /** The header in which the middleware looks first. Default `X-CSRF-Token`. */
  header?: string
  /** The body's field in which it looks next. Default `csrf`. */
  field?: string
}

/** Issues and checks CSRF tokens. It is also what a validator's `csrf` option takes. */
export interface Csrf {
  /** A token for a form or a script. Sets the cookie if the browser has none. */
  issue(scope: Caller): Promise<string>
  /** Whether the token was issued to this browser and has not expired. */
  verify(token: string, scope: Caller): Promise<boolean>
  /** Middleware that answers 403 unless a request is GET, HEAD or OPTIONS, or has a valid token. */
  middleware(): MiddlewareHandler
}

/** The format's version. It is each token's `typ`, and goes into the key that signs it. */
const format = 'dunder-csrf-v1'
const longestToken = 512
const browserId = /^[\w-]{22}$/
const optionNames = ['secret', 'expiresIn', 'session', 'cookie', 'secure', 'header', 'field']

/**
 * Makes CSRF tokens that are signed and bound to a cookie.
 *
 * @example
 * const csrf = createCsrf({ secret: ({ env }) => env.CSRF_SECRET })
 *
 * export default class Profile extends HttpController<'/profile'> {
 *   static use = [csrf.middleware()]
 *   async get() { return view('profile', { csrf: await csrf.issue(this) }) }
 * }
 */
export function createCsrf(options: CsrfOptions): Csrf {
  refuseMisspelt('createCsrf', options, optionNames)
  const { expiresIn = 86_400, cookie = 'csrf', header = 'X-CSRF-Token', field = 'csrf' } = options
  const readSecrets = requiredSecrets('createCsrf: secret', options.secret, 32)
  seconds('createCsrf: expiresIn', expiresIn)
  try {
    generateCookie(cookie, '')
  } catch (cause) {
    throw new TypeError(`createCsrf: "${cookie}" is not a cookie name without a prefix`, { cause })
  }

  // A `__Host-` cookie cannot be planted by a subdomain or over plain HTTP.
  const prefixFor = ({ request }: Scope): 'host' | undefined =>
    (options.secure ?? request.url.protocol === 'https:') ? 'host' : undefined

  const sentId = (scope: Scope): string | undefined =>
    getCookie(scope.hono, cookie, prefixFor(scope))?.match(browserId)?.[0]

  const newId = (scope: Scope): string =>
    scope.once(`${format} ${cookie}`, () => {
      const id = randomId()
      setCookie(scope.hono, cookie, id, {
        prefix: prefixFor(scope),
        httpOnly: true,
        sameSite: 'Lax',
      })
      return id
    })

  const bindingOf = async (id: string, scope: Scope): Promise<string> =>
    JSON.stringify([id, await options.session?.(scope)])

  const verify: Csrf['verify'] = async (token, caller) => {
    const scope = scopeOf(caller)
    // The secrets come first, so that their absence is reported whatever was sent.
    const secrets = await readSecrets(scope)
    const id = sentId(scope)
    if (!id || typeof token !== 'string' || token.length > longestToken) return false
    const binding = await bindingOf(id, scope)
    for (const secret of secrets) {
      if (await isValid(token, await deriveKey(secret, binding))) return true
    }
    return false
  }

  async function demandToken(scope: Scope): Promise<undefined> {
    const token = scope.request.header(header) ?? (await fieldOf(scope.request, field))
    if (await verify(token, scope)) return
    const [code, message] = token
      ? ['csrf_invalid', 'The CSRF token has expired or is not for this browser']
      : ['csrf_missing', `Send a CSRF token in the field ${field} or the header ${header}`]
    throw new ForbiddenError(message, { code })
  }

  return {
    verify,
    async issue(caller) {
      const scope = scopeOf(caller)
      const [secret] = await readSecrets(scope)
      const key = await deriveKey(secret, await bindingOf(sentId(scope) ?? newId(scope), scope))
      // A shared cache would hand one browser's token to the next.
      scope.hono.header('Cache-Control', 'private, no-cache')
      // No two tokens are alike, so compression cannot leak one (BREACH).
      return new SignJWT({ exp: Math.floor(Date.now() / 1000) + expiresIn, jti: randomId() })
        .setProtectedHeader({ alg: 'HS256', typ: format })
        .sign(key)
    },
    middleware: () =>
      guardMiddleware('csrf', ({ scope }) =>
        scope.request.is('GET', 'HEAD', 'OPTIONS') ? undefined : demandToken(scope),
      ),
  }
}

function isValid(token: string, key: CryptoKey): Promise<boolean> {
  return jwtVerify(token, key, { algorithms: ['HS256'], typ: format }).then(
    () => true,
    () => false,
  )
}

async function fieldOf(request: HttpRequest, field: string): Promise<string> {
  try {
    const value = ((await request.body()) as Fields | null)?.[field]
    return typeof value === 'string' ? value : ''
  } catch (error) {
    if (error instanceof UnsupportedMediaTypeError) return ''
    throw error
  }
}

function randomId(): string {
  return base64url.encode(crypto.getRandomValues(new Uint8Array(16)))
}

/** Each browser has a key of its own, so its tokens pass for no other, and for no JWT. */
async function deriveKey(secret: BufferSource, binding: string): Promise<CryptoKey> {
  const encoder = new TextEncoder()
  return crypto.subtle.deriveKey(
    { name: 'HKDF', hash: 'SHA-256', salt: encoder.encode(binding), info: encoder.encode(format) },
    await crypto.subtle.importKey('raw', secret, 'HKDF', false, ['deriveKey']),
    { name: 'HMAC', hash: 'SHA-256', length: 256 },
    false,
    ['sign', 'verify'],
  )
}
