import { ForbiddenError, guard, UnauthorizedError } from 'dunder'
import { Auth } from './services.ts'

export const signedIn = guard({
  name: 'signed-in',
  async check({ inject, request, hono }) {
    const auth = await inject(Auth)
    const { response: session, headers } = await auth.api.getSession({
      headers: request.raw.headers,
      returnHeaders: true,
    })
    // better-auth renews a session that is in use, and the browser needs the renewed cookie.
    for (const cookie of headers.getSetCookie()) hono.header('Set-Cookie', cookie, { append: true })
    if (!session) throw new UnauthorizedError('Sign in first')
    return { user: session.user }
  },
})

export const admin = guard({
  name: 'admin',
  needs: [signedIn],
  check({ context }) {
    if (context.user.role !== 'admin') throw new ForbiddenError()
  },
})
