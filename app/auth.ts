import { type Scope, UnauthorizedError } from 'dunder'
import { createCsrf, createJwt } from 'dunder/auth'
import { getCookie, setCookie } from 'hono/cookie'
import { z } from 'zod'

export const jwt = createJwt({
  secret: ({ env }) => env.JWT_SECRET,
  audience: 'dunder-invoicing',
  claims: z.object({ sub: z.string() }),
})

/** Spread into a method's rules: it demands a bearer token, and says so in the OpenAPI document. */
export const guarded = { use: [jwt.middleware()], security: ['bearer'] }

export const csrf = createCsrf({ secret: ({ env }) => env.CSRF_SECRET, session: sessionOf })

// A browser keeps its token in a cookie. Only the pages read it, and their forms carry CSRF tokens.
function sessionOf(scope: Scope): string | undefined {
  return getCookie(scope.hono, 'session', prefixOf(scope))
}

/** Keeps a token in the browser until it closes; `null` signs out. */
export function setSession(scope: Scope, token: string | null): void {
  setCookie(scope.hono, 'session', token ?? '', {
    httpOnly: true,
    sameSite: 'Lax',
    prefix: prefixOf(scope),
    maxAge: token ? undefined : 0,
  })
}

// The prefix makes the cookie Secure, and keeps subdomains from planting one.
function prefixOf({ request }: Scope): 'host' | undefined {
  return request.url.protocol === 'https:' ? 'host' : undefined
}

/** Whom a token names, if it is valid. By default the token is the browser's. */
export async function userOf(scope: Scope, token = sessionOf(scope)): Promise<string | undefined> {
  try {
    return token ? (await jwt.verify(token, scope)).sub : undefined
  } catch (error) {
    if (error instanceof UnauthorizedError) return undefined
    throw error
  }
}
