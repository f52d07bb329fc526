import { guard } from 'dunder'
import { createJwt } from 'dunder/auth'
import { z } from 'zod'

declare module 'dunder' {
  interface Env {
    JWT_SECRET?: string
  }
}

const jwt = createJwt({
  secret: ({ env }) => env.JWT_SECRET,
  claims: z.object({ sub: z.string() }),
})

export const signedIn = guard({
  name: 'signed-in',
  security: ['bearer'],
  check: async (scope) => ({ user: await jwt.authenticate(scope) }),
})
