import { execFileSync } from 'node:child_process'
import { createHmac } from 'node:crypto'
import { HttpController } from 'dunder'
import { createJwt } from 'dunder/auth'
import fc from 'fast-check'
import { Hono } from 'hono'
import {
  decodeJwt,
  decodeProtectedHeader,
  exportJWK,
  exportPKCS8,
  exportSPKI,
  generateKeyPair,
} from 'jose'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { appOf } from '../support/app.ts'
import { typeCheck } from '../support/types.ts'

const secret = '0123456789abcdef0123456789abcdef'
const exp = 4102444800
const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url')

/** Signs without jose, and whatever it is given. */
function signed(payload, { header = { alg: 'HS256' }, key = secret, hash = 'sha256' } = {}) {
  const text = `${part(header)}.${part(payload)}`
  return `${text}.${createHmac(hash, key).update(text).digest('base64url')}`
}

function guarded(jwt, options) {
  class Me extends HttpController {
    async enter() {
      return { user: await jwt.authenticate(this) }
    }
    get() {
      return this.context.user
    }
  }
  const app = appOf({ '/': Me }, options)
  return (token, env) => app.request('/', bearer(token), env)
}

const bearer = (token) => ({ headers: token ? { Authorization: `Bearer ${token}` } : {} })

afterEach(() => vi.useRealTimers())

describe('a guarded controller', () => {
  const ask = guarded(createJwt({ secret, issuer: 'us', audience: ['api', 'old-api'] }))
  const good = { sub: 'ada', iss: 'us', aud: 'old-api', exp }

  it('gets the claims in its context', async () => {
    expect(await (await ask(signed(good))).json()).toEqual(good)
  })

  it('challenges a request with no token, and names no error', async () => {
    const response = await ask()
    expect(response.status).toBe(401)
    expect(response.headers.get('WWW-Authenticate')).toBe('Bearer realm="api"')
    expect((await response.json()).code).toBe('token_missing')
  })

  it.each([
    ['has expired', signed({ ...good, exp: 1 }), 'The token has expired', 'token_expired'],
    ['never expires', signed({ ...good, exp: undefined }), "The token's exp is missing"],
    ['is not valid yet', signed({ ...good, nbf: exp - 1 }), "The token's nbf is not accepted"],
    ['has another issuer', signed({ ...good, iss: 'them' }), "The token's iss is not accepted"],
    ['has another audience', signed({ ...good, aud: 'x' }), "The token's aud is not accepted"],
    ['has no audience', signed({ ...good, aud: undefined }), "The token's aud is missing"],
    ['has another secret', signed(good, { key: 'other' }), "The token's signature is wrong"],
    [
      'is unsigned',
      `${part({ alg: 'none' })}.${part(good)}.`,
      "The token's algorithm is not accepted",
    ],
    [
      'has another algorithm',
      signed(good, { header: { alg: 'HS512' }, hash: 'sha512' }),
      "The token's algorithm is not accepted",
    ],
    [
      'has a line break in its header',
      signed(good, { header: { alg: 'HS256', crit: ['a\r\nb'] } }),
      'The token is malformed',
    ],
    ['is no token', 'a'.repeat(16_384), 'The token is malformed'],
    ['is too long', 'a'.repeat(16_385), 'The token is longer than 16384 characters'],
  ])('refuses a token that %s', async (_, token, detail, code = 'token_invalid') => {
    const response = await ask(token)
    expect(await response.json()).toMatchObject({ status: 401, code, detail })
    expect(response.headers.get('WWW-Authenticate')).toBe(
      `Bearer realm="api", error="invalid_token", error_description="${detail}"`,
    )
  })

  it('answers 401 to any token that it did not sign', async () => {
    const header = fc.record(
      {
        alg: fc.oneof(fc.constant('HS256'), fc.jsonValue()),
        crit: fc.jsonValue(),
        b64: fc.jsonValue(),
      },
      { requiredKeys: [] },
    )
    const shaped = fc
      .tuple(header, fc.jsonValue(), fc.string())
      .map((parts) => parts.map(part).join('.'))
    await fc.assert(
      fc.asyncProperty(fc.oneof(fc.string(), shaped), async (token) => {
        expect((await ask(token)).status).toBe(401)
      }),
      { seed: 1, numRuns: 300 },
    )
  })
})

describe('claims', () => {
  it('are checked and converted by a schema, and keep the registered ones', async () => {
    const jwt = createJwt({ secret, claims: z.object({ level: z.coerce.number().max(3) }) })
    const token = signed({ sub: 'ada', level: '2', extra: 1, exp })
    expect(await jwt.verify(token)).toEqual({ sub: 'ada', level: 2, exp })
    await expect(jwt.verify(signed({ level: 4, exp }))).rejects.toMatchObject({
      status: 401,
      message: "The token's claims are not accepted",
    })
  })

  it('are typed by a schema or a type argument', () => {
    expect(typeCheck('test/auth/claims.types.ts')).toBe('')
  })

  it('expire to the second, with the tolerance added', async () => {
    const jwt = createJwt({ secret, tolerance: 5 })
    vi.setSystemTime(104_000)
    expect(await jwt.verify(signed({ exp: 100 }))).toEqual({ exp: 100 })
    vi.setSystemTime(105_000)
    await expect(jwt.verify(signed({ exp: 100 }))).rejects.toMatchObject({ code: 'token_expired' })
  })

  it('are refused when the token is of another type', async () => {
    const jwt = createJwt({ secret, type: 'at+jwt' })
    expect(await jwt.verify(await jwt.issue({ sub: 'ada' }))).toMatchObject({ sub: 'ada' })
    await expect(jwt.verify(signed({ exp }))).rejects.toThrow("The token's typ is not accepted")
  })
})

describe('the middleware', () => {
  const jwt = createJwt({ secret, realm: 'the "shop"' })
  const token = signed({ sub: 'ada', scope: 'read write', exp })
  const controller = (statics) =>
    Object.assign(
      class extends HttpController {
        get() {
          return this.context.claims.sub
        }
      },
      statics,
    )

  it.each([
    ['static use', () => appOf({ '/': controller({ use: [jwt.middleware()] }) })],
    [
      "a method's use",
      () => appOf({ '/': controller({ input: { get: { use: [jwt.middleware()] } } }) }),
    ],
    ['app.use', () => appOf({ '/': controller() }).use(jwt.middleware())],
    [
      'a plain Hono app',
      () =>
        new Hono()
          .use(jwt.middleware())
          .get('/', async (c) => c.text((await jwt.authenticate(c)).sub)),
    ],
  ])('guards in %s', async (_, make) => {
    const app = make()
    expect(await (await app.request('/', bearer(token))).text()).toBe('ada')
    const refused = await app.request('/')
    expect(refused.status).toBe(401)
    expect(refused.headers.get('WWW-Authenticate')).toBe('Bearer realm="the \\"shop\\""')
  })

  it('answers 403 unless every scope is granted', async () => {
    const app = appOf({ '/': controller({ use: [jwt.middleware({ scopes: ['read', 'write'] })] }) })
    expect((await app.request('/', bearer(token))).status).toBe(200)
    expect(
      (await app.request('/', bearer(signed({ sub: 'a', scp: ['write', 'read'], exp })))).status,
    ).toBe(200)
    const response = await app.request('/', bearer(signed({ scope: 'read writer', exp })))
    expect(await response.json()).toMatchObject({ status: 403, code: 'token_scope_missing' })
    expect(response.headers.get('WWW-Authenticate')).toContain(
      'error="insufficient_scope", scope="read write"',
    )
  })

  it('checks a token once a request, however many ask', async () => {
    const read = vi.fn(() => secret)
    const counted = createJwt({ secret: read })
    const app = appOf({ '/': controller({ use: [counted.middleware(), counted.middleware()] }) })
    await app.request('/', bearer(token))
    expect(read).toHaveBeenCalledTimes(1)
    expect((await app.request('/')).status).toBe(401)
  })
})

it.each([
  [`bEARER  ${signed({ sub: 'ada', exp })}`, 200, 'ada'],
  ['Basic YTpi', 200, 'guest'],
  ['', 200, 'guest'],
  ['Bearer junk', 401, 'token_invalid'],
])('optional() answers "%s" with %i', async (Authorization, status, text) => {
  const jwt = createJwt({ secret })
  class Home extends HttpController {
    async get() {
      return (await jwt.optional(this))?.sub ?? 'guest'
    }
  }
  const response = await appOf({ '/': Home }).request('/', { headers: { Authorization } })
  expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(text)])
})

describe('issuing', () => {
  it('writes the issuer, the audience and fresh times', async () => {
    vi.setSystemTime(1_000_000)
    const jwt = createJwt({ secret, issuer: 'us', audience: ['api', 'old'], keyId: 'k1' })
    const token = await jwt.issue({ sub: 'ada', exp: 5 })
    expect(decodeProtectedHeader(token)).toEqual({ alg: 'HS256', typ: 'JWT', kid: 'k1' })
    expect(decodeJwt(token)).toEqual({ iss: 'us', aud: 'api', sub: 'ada', iat: 1000, exp: 4600 })
    expect(decodeJwt(await jwt.issue({}, undefined, { expiresIn: 60 })).exp).toBe(1060)
  })
})

describe('a key pair', () => {
  it.each(['RS256', 'PS384', 'ES256', 'EdDSA'])(
    'works with %s as PEM, JWK or CryptoKey',
    async (algorithm) => {
      const pair = await generateKeyPair(algorithm, { extractable: true })
      const signers = [
        pair.privateKey,
        await exportPKCS8(pair.privateKey),
        await exportJWK(pair.privateKey),
      ]
      const oneLine = (await exportSPKI(pair.publicKey)).replaceAll('\n', '\\n')
      const checkers = [oneLine, await exportJWK(pair.publicKey), pair.publicKey]
      for (const [index, privateKey] of signers.entries()) {
        const token = await createJwt({ algorithm, privateKey }).issue({ sub: 'ada' })
        const claims = await createJwt({ algorithm, publicKey: checkers[index] }).verify(token)
        expect(claims.sub).toBe('ada')
      }
    },
  )

  it('refuses a token that uses the public key as its secret', async () => {
    const publicKey = await exportSPKI((await generateKeyPair('ES256')).publicKey)
    const ask = guarded(createJwt({ algorithm: 'ES256', publicKey }))
    expect((await ask(signed({ exp }, { key: publicKey }))).status).toBe(401)
  })

  it('follows a key that changes', async () => {
    const [old, next] = [await generateKeyPair('ES256'), await generateKeyPair('ES256')]
    const token = await createJwt({ algorithm: 'ES256', ...old }).issue({})
    const ask = guarded(createJwt({ algorithm: 'ES256', publicKey: ({ env }) => env.KEY }))
    expect((await ask(token, { KEY: old.publicKey })).status).toBe(200)
    expect((await ask(token, { KEY: next.publicKey })).status).toBe(401)
  })

  it('says which key is wrong or absent', async () => {
    const { privateKey } = await generateKeyPair('ES256')
    for (const publicKey of ['junk', privateKey]) {
      const jwt = createJwt({ algorithm: 'ES256', publicKey })
      await expect(jwt.verify('x')).rejects.toThrow('publicKey is not a public key for ES256')
      await expect(jwt.issue({})).rejects.toThrow('was given no privateKey')
    }
  })
})

describe('a bad set-up', () => {
  it.each([
    [{ AUDIENCE: 'api' }, 'createJwt: secret is missing or empty'],
    [{ SECRET: '', AUDIENCE: 'api' }, 'createJwt: secret is missing or empty'],
    [{ SECRET: secret.slice(1), AUDIENCE: 'api' }, 'at least 32 bytes long'],
    [{ SECRET: secret }, 'createJwt: audience is missing or empty'],
  ])('with the variables %j serves nobody, and logs why', async (env, message) => {
    const log = vi.fn()
    const jwt = createJwt({
      secret: ({ env }) => env.SECRET,
      audience: async ({ env }) => env.AUDIENCE,
    })
    const ask = guarded(jwt, { log })
    for (const token of [undefined, signed({ aud: 'api', exp }, { key: env.SECRET ?? '' })]) {
      const response = await ask(token, env)
      expect(await response.json()).toMatchObject({ status: 500, detail: 'Internal Server Error' })
      expect(log.mock.lastCall[1].message).toContain(message)
    }
  })

  const jwks = { jwks: 'https://id.example/keys', algorithms: ['RS256'], audience: 'api' }

  it.each([
    [{}, 'takes one of'],
    [{ secret, ...jwks }, 'takes one of'],
    [{ secret: undefined }, 'secret is missing or empty'],
    [{ secret: [] }, 'secret is missing or empty'],
    [{ secret: [secret, undefined] }, 'at least 32 bytes'],
    [{ secret: [secret, 'short'] }, 'at least 32 bytes'],
    [{ secret: 12345 }, 'must be text or bytes'],
    [{ secret, algorithm: 'HS512' }, 'at least 64 bytes'],
    [{ secret, algorithm: 'none' }, 'algorithm must be among HS256'],
    [{ publicKey: 'pem' }, 'algorithm must be among RS256'],
    [{ secret, issuer: undefined }, 'issuer is missing or empty'],
    [{ secret, audience: [undefined] }, 'none of them empty'],
    [{ secret, expiresIn: '1h' }, 'expiresIn must be a number of seconds'],
    [{ secret, claims: {} }, 'not a Standard Schema'],
    [{ secret, realm: 'a\nb' }, 'printable ASCII'],
    [{ ...jwks, algorithms: [] }, 'algorithms must be among'],
    [{ ...jwks, algorithms: ['RS256', 'HS256'] }, 'algorithms must be among'],
    [{ ...jwks, audience: undefined }, 'jwks needs an audience'],
    [{ ...jwks, jwks: 'http://id.example/keys' }, 'must be an https URL'],
    [{ ...jwks, timeout: 2 ** 31 }, 'from 1 to 2147483647'],
    [{ ...jwks, timeout: 0.5 }, 'whole milliseconds'],
  ])('such as %j throws at once', (options, message) => {
    expect(() => createJwt(options)).toThrow(message)
  })

  it('asks for the scope when a setting needs one', async () => {
    await expect(createJwt({ secret: () => secret }).issue({})).rejects.toThrow(
      "pass the request's scope",
    )
  })
})

describe('a list of secrets', () => {
  const next = 'fedcba9876543210fedcba9876543210'
  const jwt = createJwt({ secret: [next, new TextEncoder().encode(secret)] })

  it('signs with the first', async () => {
    const token = await jwt.issue({ sub: 'ada' })
    expect((await createJwt({ secret: next }).verify(token)).sub).toBe('ada')
  })

  it.each([next, secret])('accepts a token of %s, until it expires', async (key) => {
    expect(await jwt.verify(signed({ exp }, { key }))).toEqual({ exp })
    await expect(jwt.verify(signed({ exp: 1 }, { key }))).rejects.toMatchObject({
      code: 'token_expired',
    })
  })

  it('refuses a token of any other', async () => {
    await expect(jwt.verify(signed({ exp }, { key: 'x'.repeat(32) }))).rejects.toMatchObject({
      code: 'token_invalid',
      message: "The token's signature is wrong",
    })
  })
})

it('takes a certificate as the public key', async () => {
  const flags = '-x509 -newkey rsa:2048 -nodes -subj /CN=shop.example -keyout -'.split(' ')
  const pem = execFileSync('openssl', ['req', ...flags], { encoding: 'utf8', stdio: 'pipe' })
  const [privateKey, publicKey] = pem.split(/(?=-----BEGIN CERTIFICATE)/)
  const token = await createJwt({ algorithm: 'RS256', privateKey }).issue({ sub: 'ada' })
  expect((await createJwt({ algorithm: 'RS256', publicKey }).verify(token)).sub).toBe('ada')
})
