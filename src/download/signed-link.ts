import { base64url, errors, jwtVerify, SignJWT } from 'jose'
import { ForbiddenError, HttpError } from '../http/errors.ts'
import type { HttpRequest } from '../http/request.ts'

export interface VerifyLinkOptions {
  /** At least 32 bytes. Of several, the first signs and any verifies. */
  secret: string | readonly string[]
}

export interface SignLinkOptions extends VerifyLinkOptions {
  /** How many seconds the link works for. */
  expiresIn: number
}

/** Names the token's kind and the version of its format. */
const format = 'dunder-link-v1'
const parameter = 'signature='
const minSecretBytes = 32
/** Lets `URL` parse a link that is only a path. */
const noOrigin = 'http://link.invalid'

/**
 * Adds a `signature` to a URL or a path, which vouches for its path and query until it expires.
 *
 * @example
 * const link = await signLink('/files/q3.pdf', { secret: env.LINK_SECRET, expiresIn: 3600 })
 */
export async function signLink(
  link: string | URL,
  { secret, expiresIn }: SignLinkOptions,
): Promise<string> {
  const [current] = checkSecrets(secret)
  if (!(Number.isSafeInteger(expiresIn) && expiresIn > 0)) {
    throw new RangeError(`signLink: expiresIn must be whole seconds, 1 or more, not ${expiresIn}`)
  }
  const url = new URL(link, noOrigin)
  const isPath = url.origin === noOrigin
  if (isPath && (!`${link}`.startsWith('/') || url.pathname.startsWith('//'))) {
    throw new TypeError(
      `signLink takes a whole URL or a path with one leading slash, not "${link}"`,
    )
  }
  const { query } = splitQuery(url)
  const token = await new SignJWT({ sub: await subjectOf(url.pathname, query) })
    .setProtectedHeader({ alg: 'HS256', typ: format })
    .setExpirationTime(Math.floor(Date.now() / 1000) + expiresIn)
    .sign(await keyOf(current))
  url.search = `?${[...query, parameter + token].join('&')}`
  return isPath ? url.href.slice(noOrigin.length) : url.href
}

/**
 * Throws unless the request is a GET or HEAD of a link from `signLink`: a 403, or a 410 if the
 * link has expired.
 *
 * @example
 * await verifyLink(request, { secret: env.LINK_SECRET })
 * return download(request, r2File(env.FILES, key))
 */
export async function verifyLink(
  request: HttpRequest | Request,
  { secret }: VerifyLinkOptions,
): Promise<{ expires: Date }> {
  const secrets = checkSecrets(secret)
  const url = new URL(request.url)
  const { query, tokens } = splitQuery(url)
  const [token] = tokens
  if (!token)
    throw new ForbiddenError('The link has no signature', { code: 'link_signature_missing' })

  // A link to read a file must not also open the DELETE handler behind the same guard.
  if (tokens.length === 1 && ['GET', 'HEAD'].includes(request.method)) {
    const subject = await subjectOf(url.pathname, query)
    for (const candidate of secrets) {
      const expires = await expiryOf(token, subject, await keyOf(candidate))
      if (expires) return { expires }
    }
  }
  throw new ForbiddenError('The signature is not for this request', {
    code: 'link_signature_invalid',
  })
}

/** When a token expires, or nothing if it is not this key's for this subject. */
async function expiryOf(
  token: string,
  subject: string,
  key: Uint8Array,
): Promise<Date | undefined> {
  try {
    const rules = { algorithms: ['HS256'], typ: format, subject, requiredClaims: ['exp'] }
    const { payload } = await jwtVerify<{ exp: number }>(token, key, rules)
    return new Date(payload.exp * 1000)
  } catch (error) {
    if (error instanceof errors.JWTExpired) {
      throw new HttpError(410, 'The link has expired', { code: 'link_expired' })
    }
    if (error instanceof errors.JOSEError) return undefined
    throw error
  }
}

/** The pairs are left as written: decoding would let two different queries look alike. */
function splitQuery({ search }: URL): { query: string[]; tokens: string[] } {
  const pairs = search.slice(1).split('&').filter(Boolean)
  const signatures = pairs.filter((pair) => pair.startsWith(parameter))
  return {
    query: pairs.filter((pair) => !pair.startsWith(parameter)),
    tokens: signatures.map((pair) => pair.slice(parameter.length)),
  }
}

async function subjectOf(path: string, query: string[]): Promise<string> {
  // URL parsers disagree on whether to escape these, and the client's is not the signer's.
  const target = `${path}?${query.join('&')}`.replace(/[[\]^`{|}]/g, encodeURIComponent)
  const digest = await crypto.subtle.digest('SHA-256', utf8(target))
  return base64url.encode(new Uint8Array(digest))
}

/** With a key of their own, links and bearer tokens cannot pass for each other under one secret. */
async function keyOf(secret: string): Promise<Uint8Array> {
  const hmac = { name: 'HMAC', hash: 'SHA-256' }
  const key = await crypto.subtle.importKey('raw', utf8(secret), hmac, false, ['sign'])
  return new Uint8Array(await crypto.subtle.sign(hmac, key, utf8(format)))
}

function checkSecrets(secret: VerifyLinkOptions['secret']): [string, ...string[]] {
  const secrets: unknown[] = [secret].flat()
  const isSound = (each: unknown): boolean =>
    typeof each === 'string' && utf8(each).length >= minSecretBytes
  if (secrets.length && secrets.every(isSound)) return secrets as [string, ...string[]]
  throw new TypeError(
    `Signed links need a secret of ${minSecretBytes} bytes or more. Make one with: openssl rand -base64 32`,
  )
}

function utf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text)
}
