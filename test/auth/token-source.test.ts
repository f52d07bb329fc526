import { HttpController } from 'dunder'
import { createJwt } from 'dunder/auth'
import { exportJWK, generateKeyPair } from 'jose'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { appOf } from '../support/app.ts'

const secret = 's'.repeat(32)

async function setUp(options) {
  const jwt = createJwt({ secret, ...options })
  class Me extends HttpController {
    async get() {
      return (await jwt.authenticate(this)).sub
    }
  }
  const app = appOf({ '/': Me })
  const ask = (headers) => app.request('/', { headers })
  const statusOf = async (headers) => (await ask(headers)).status
  return { ask, statusOf, token: await jwt.issue({ sub: 'ada' }) }
}

describe('where a token is read from', () => {
  it('is another Authorization scheme, in any letter case', async () => {
    const { ask, statusOf, token } = await setUp({ scheme: 'Token' })
    expect(await statusOf({ Authorization: `token ${token}` })).toBe(200)
    const refusal = await ask({ Authorization: `Bearer ${token}` })
    expect(refusal.headers.get('WWW-Authenticate')).toBe('Token realm="api"')
    expect((await refusal.json()).detail).toBe('Send a token in the header Authorization: Token')
  })

  it('is a cookie alone', async () => {
    const { ask, statusOf, token } = await setUp({ cookie: 'session' })
    expect(await statusOf({ Cookie: `theme=dark; session=${token}` })).toBe(200)
    expect(await statusOf({ Cookie: `my-session=${token}` })).toBe(401)
    expect(await statusOf({ Authorization: `Bearer ${token}` })).toBe(401)
    expect((await (await ask({ Cookie: 'session=' })).json()).code).toBe('token_missing')
  })

  it('is the header and then the cookie, when both are named', async () => {
    const { statusOf, token } = await setUp({ scheme: 'Bearer', cookie: 'session' })
    expect(await statusOf({ Cookie: `session=${token}` })).toBe(200)
    expect(await statusOf({ Authorization: `Bearer ${token}`, Cookie: 'session=bad' })).toBe(200)
    expect(await statusOf({ Authorization: 'Bearer bad', Cookie: `session=${token}` })).toBe(401)
  })
})

describe('a setting that would be ignored', () => {
  it.each([
    [{ scheme: 'Two words' }, 'scheme must be one word'],
    [{ cookie: undefined }, 'cookie must be one word'],
    [{ audiance: 'api' }, 'Write "audience"'],
    [{ iss: 'https://id.example' }, 'Write "issuer"'],
  ])('is refused: %j', (options, message) => {
    expect(() => createJwt({ secret, ...options })).toThrow(message)
  })

  it('is refused among the demands', () => {
    expect(() => createJwt({ secret }).middleware({ scope: ['admin'] })).toThrow(
      '{ scopes: [...] }',
    )
  })
})

it("accepts only one client's access tokens, with the manual's settings for Cognito", async () => {
  const { publicKey, privateKey } = await generateKeyPair('RS256')
  const issuer = 'https://cognito.example/pool'
  const jwt = createJwt({
    jwks: { keys: [await exportJWK(publicKey)] },
    algorithms: ['RS256'],
    issuer,
    audience: null,
    claims: z.object({ token_use: z.literal('access'), client_id: z.literal('shop') }),
  })
  const pool = createJwt({ algorithm: 'RS256', privateKey, issuer })
  const verify = async (claims) => jwt.verify(await pool.issue(claims))
  await expect(verify({ token_use: 'access', client_id: 'shop' })).resolves.toMatchObject({
    iss: issuer,
  })
  await expect(verify({ token_use: 'access', client_id: 'blog' })).rejects.toThrow('not accepted')
  await expect(verify({ token_use: 'id', aud: 'shop' })).rejects.toThrow('not accepted')
})
