import { signLink, verifyLink } from 'dunder/download'
import fc from 'fast-check'
import { decodeJwt, decodeProtectedHeader, jwtVerify, SignJWT } from 'jose'
import { afterEach, describe, expect, it, vi } from 'vitest'

const secret = 's'.repeat(32)
const sign = (link, options) => signLink(link, { secret, expiresIn: 60, ...options })
const outcome = (link, { method, ...options } = {}) =>
  verifyLink(new Request(new URL(link, 'https://example.com'), { method }), {
    secret,
    ...options,
  }).then(
    () => 'ok',
    (error) => `${error.status} ${error.code}`,
  )
const tokenOf = (link) => link.split('signature=')[1]

afterEach(() => vi.useRealTimers())

describe('signed links', () => {
  it('keeps the form of what it signs', async () => {
    expect(await sign('/a b?x=1#page=2')).toMatch(/^\/a%20b\?x=1&signature=[\w.-]+#page=2$/)
    expect(await sign('https://example.com/a')).toMatch(/^https:\/\/example.com\/a\?signature=/)
  })

  it('works until it expires, and then answers 410', async () => {
    vi.useFakeTimers({ now: 1_000_000, toFake: ['Date'] })
    const link = await sign('/a')
    vi.setSystemTime(1_059_999)
    expect(await outcome(link)).toBe('ok')
    vi.setSystemTime(1_060_000)
    expect(await outcome(link)).toBe('410 link_expired')
    expect(await outcome(link.replace('/a', '/b'))).toBe('403 link_signature_invalid')
  })

  it.each([
    ['another path', (link) => link.replace('/a', '/b')],
    ['another query', (link) => link.replace('x=1', 'x=2')],
    ['an added parameter', (link) => `${link}&y=1`],
    ['a dropped parameter', (link) => link.replace('x=1&', '')],
    ['a second signature', (link) => `${link}&signature=x`],
    ['a cut signature', (link) => link.slice(0, -4)],
  ])('refuses %s', async (_, change) => {
    expect(await outcome(change(await sign('/a?x=1')))).toBe('403 link_signature_invalid')
  })

  it('refuses a link without a signature', async () => {
    expect(await outcome('/a')).toBe('403 link_signature_missing')
  })

  it('opens GET and HEAD only', async () => {
    const link = await sign('/a')
    expect(await outcome(link, { method: 'HEAD' })).toBe('ok')
    expect(await outcome(link, { method: 'DELETE' })).toBe('403 link_signature_invalid')
  })

  it('renews a link that is signed again', async () => {
    expect(await outcome(await sign(await sign('/a?x=1')))).toBe('ok')
  })

  it('signs with the first secret and verifies with any', async () => {
    const secrets = ['n'.repeat(32), secret]
    expect(await outcome(await sign('/a'), { secret: secrets })).toBe('ok')
    expect(await outcome(await sign('/a', { secret: secrets }))).toBe('403 link_signature_invalid')
  })

  it('never passes for a bearer token under the same secret, nor the reverse', async () => {
    const key = new TextEncoder().encode(secret)
    const token = tokenOf(await sign('/a'))
    await expect(jwtVerify(token, key)).rejects.toThrow('signature verification failed')
    const lookalike = await new SignJWT(decodeJwt(token))
      .setProtectedHeader(decodeProtectedHeader(token))
      .sign(key)
    expect(await outcome(`/a?signature=${lookalike}`)).toBe('403 link_signature_invalid')
  })

  it.each([undefined, '', 's'.repeat(31), [], [secret, 'short']].map((each) => [each]))(
    'rejects the secret %j',
    async (weak) => {
      await expect(sign('/a', { secret: weak })).rejects.toThrow('secret of 32 bytes or more')
      const request = new Request('https://example.com/a')
      await expect(verifyLink(request, { secret: weak })).rejects.toThrow(TypeError)
    },
  )

  it.each([undefined, 0, 1.5, Infinity])('rejects the lifetime %s', async (expiresIn) => {
    await expect(sign('/a', { expiresIn })).rejects.toThrow('expiresIn must be whole seconds')
  })

  it.each(['files/a', '/.//example.com'])('rejects the path %s', async (path) => {
    await expect(sign(path)).rejects.toThrow('a path with one leading slash')
  })

  it('verifies any link that it signed, and answers any other signature with a 403', async () => {
    const parts = tokenOf(await sign('/a')).split('.')
    const unit = fc.constantFrom('.', '.', '%', 'e30', 'bnVsbA', 'é', parts[0], parts[1])
    const word = fc.string().map((text) => text.replaceAll('..', '').trim())
    const property = fc.asyncProperty(
      word,
      fc.string({ unit, maxLength: 5 }),
      async (text, token) => {
        expect(await outcome(await sign(`/a${text}`))).toBe('ok')
        expect(await outcome(`/a?signature=${token}`)).toMatch(/^403 link_/)
      },
    )
    await fc.assert(property, { seed: 6, numRuns: 200 })
  })
})
