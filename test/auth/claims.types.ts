import { HttpController } from 'dunder'
import { createJwt } from 'dunder/auth'
import { Hono } from 'hono'
import { z } from 'zod'

const secret = 'secret'
const bySchema = createJwt({ secret, claims: z.object({ role: z.enum(['admin', 'clerk']) }) })
const byArgument = createJwt<{ sub: string }>({ secret })

export class Me extends HttpController {
  async enter() {
    const claims = await bySchema.authenticate(this)
    claims.role satisfies 'admin' | 'clerk'
    claims.exp satisfies number
    // @ts-expect-error The schema has no such claim.
    claims.name
    // @ts-expect-error There may be no token.
    ;(await byArgument.optional(this)).sub
    return { id: (await byArgument.authenticate(this)).sub satisfies string }
  }
}

new Hono<{ Bindings: { A: string } }>().get('/:id', async (c) =>
  c.json(await byArgument.authenticate(c)),
)

await bySchema.issue({ role: 'admin', sub: 'ada' })
// @ts-expect-error It is not one of the roles.
await bySchema.issue({ role: 'owner' })
// @ts-expect-error A public key has no default algorithm.
createJwt({ publicKey: 'pem' })
// @ts-expect-error A key set needs an audience.
createJwt({ jwks: 'https://id.example/keys', algorithms: ['RS256'] })
