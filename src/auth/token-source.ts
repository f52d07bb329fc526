import { parse } from 'hono/utils/cookie'
import type { SecurityRequirement } from '../core/route-description.ts'
import type { HttpRequest } from '../http/request.ts'

/** Where requests carry their token. */
export interface TokenSource {
  read(request: HttpRequest): string | undefined
  /** The scheme that `WWW-Authenticate` names. */
  scheme: string
  /** Tells a client that sent no token where to put one. */
  hint: string
  /** The same for the OpenAPI document, where Dunder knows the scheme by name. */
  security(scopes: readonly string[]): SecurityRequirement[] | undefined
}

/** RFC 9110's `token`, which is the form of a scheme and of a cookie's name. */
const httpToken = /^[\w!#$%&'*+.^`|~-]+$/

export function tokenSource(options: { scheme?: string; cookie?: string }): TokenSource {
  for (const key of ['scheme', 'cookie'] as const) {
    const name = options[key]
    if (key in options && !(typeof name === 'string' && httpToken.test(name)))
      throw new TypeError(`createJwt: ${key} must be one word, not ${JSON.stringify(name)}`)
  }
  const { scheme = 'Bearer', cookie } = options
  const readsHeader = !cookie || 'scheme' in options

  const fromHeader = (request: HttpRequest): string | undefined => {
    const [, sent, token] = /^(\S+) +(.+)/.exec(request.header('Authorization') ?? '') ?? []
    return readsHeader && sent?.toLowerCase() === scheme.toLowerCase() ? token : undefined
  }
  const fromCookie = (request: HttpRequest): string | undefined =>
    cookie && parse(request.header('Cookie') ?? '', cookie)[cookie]

  const places = [
    readsHeader && `the header Authorization: ${scheme}`,
    cookie && `the cookie ${cookie}`,
  ]
  const isBearer = readsHeader && scheme.toLowerCase() === 'bearer'
  return {
    read: (request) => fromHeader(request) ?? fromCookie(request),
    scheme,
    hint: `Send a token in ${places.filter(Boolean).join(' or ')}`,
    security: (scopes) => (isBearer ? [{ bearer: scopes }] : undefined),
  }
}
