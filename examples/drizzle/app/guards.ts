import { guard, NotFoundError } from 'dunder'
import { createJwt } from 'dunder/auth'
import { z } from 'zod'

const jwt = createJwt({
  secret: ({ env }) => env.JWT_SECRET,
  claims: z.object({ sub: z.string() }),
})

export const signedIn = guard({
  name: 'signed-in',
  security: ['bearer'],
  check: async (scope) => ({ user: await jwt.authenticate(scope) }),
})

export const owner = guard({
  name: 'owner',
  needs: [signedIn],
  at: '/notes/__id',
  check({ context }): void {
    // A 403 would tell a stranger that the note exists.
    if (context.note.owner !== context.user.sub) throw new NotFoundError('No such note')
  },
})
