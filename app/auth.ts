import { type Scope, UnauthorizedError } from 'dunder'
import { createCsrf, createJwt } from 'dunder/auth'
import { getCookie, setCookie } from 'hono/cookie'
import { z } from 'zod'
import { memberInLink } from './links.ts'

export const jwt = createJwt({
  secret: ({ env }) => env.JWT_SECRET,
  audience: 'dunder-invoicing',
  claims: z.object({ sub: z.string() }),
})

export const csrf = createCsrf({ secret: ({ env }) => env.CSRF_SECRET, session: sessionOf })

// A browser keeps its token in a cookie. The only write that takes it is a form with a CSRF token.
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
  return token ? subjectOf(jwt.verify(token, scope)) : undefined
}

/**
 * Who is asking, by a signed link, a bearer token or the browser's cookie. It refuses nobody: a
 * caller whose credentials are bad is a stranger, who may still read what is public.
 */
export async function callerOf(scope: Scope): Promise<string | undefined> {
  const member = await memberInLink(scope)
  if (member !== undefined) return member
  const hasBearer = /^Bearer\b/i.test(scope.request.header('Authorization') ?? '')
  return hasBearer ? subjectOf(jwt.optional(scope)) : userOf(scope)
}

async function subjectOf(
  claims: Promise<{ sub: string } | undefined>,
): Promise<string | undefined> {
  try {
    return (await claims)?.sub
  } catch (error) {
    if (error instanceof UnauthorizedError) return undefined
    throw error
  }
}
