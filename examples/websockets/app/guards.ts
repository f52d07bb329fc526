import { ForbiddenError, guard } from 'dunder'
import { createJwt } from 'dunder/auth'
import { z } from 'zod'

declare module 'dunder' {
  interface Env {
    JWT_SECRET?: string
  }
}

// A browser cannot add a header to a handshake, but it sends its cookies.
const jwt = createJwt({
  secret: ({ env }) => env.JWT_SECRET,
  cookie: 'session',
  claims: z.object({ sub: z.string(), rooms: z.string().array() }),
})

// CORS does not apply to sockets. Without this, another site could open one with the user's cookie.
export const sameOrigin = guard({
  name: 'same-origin',
  check({ request }) {
    const origin = request.header('Origin')
    if (origin !== undefined && origin !== request.url.origin) throw new ForbiddenError()
  },
})

export const signedIn = guard({
  name: 'signed-in',
  check: async (scope) => ({ user: await jwt.authenticate(scope) }),
})

export const member = guard({
  name: 'member',
  needs: [signedIn],
  at: '/rooms/__room',
  check({ context, params }): void {
    if (!context.user.rooms.includes(params.room)) throw new ForbiddenError()
  },
})
