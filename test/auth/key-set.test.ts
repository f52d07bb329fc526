import { HttpController } from 'dunder'
import { createJwt } from 'dunder/auth'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { appOf } from '../support/app.ts'
import { startProvider } from './provider.ts'

let provider: Awaited<ReturnType<typeof startProvider>>
beforeEach(async () => {
  provider = await startProvider()
})
afterEach(() => {
  provider.stop()
  vi.useRealTimers()
})

const jwtOf = (options) =>
  createJwt({ jwks: provider.url, algorithms: ['ES256'], audience: 'api', ...options })
const pass = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000)

function served(options) {
  const log = vi.fn()
  const jwt = jwtOf(options)
  class Me extends HttpController {
    get() {
      return jwt.authenticate(this)
    }
  }
  const app = appOf({ '/': Me }, { log })
  const ask = async (token, env) =>
    (await app.request('/', { headers: { Authorization: `Bearer ${token}` } }, env)).json()
  return { ask, log }
}

it('fetches the keys once, and drops a withdrawn one when they are 600 seconds old', async () => {
  const [jwt, token] = [jwtOf(), await provider.addKey('one')]
  pass(0)
  await jwt.verify(token)
  provider.keys = []
  pass(599)
  expect((await jwt.verify(token)).sub).toBe('one')
  expect(provider.fetches).toBe(1)
  pass(1)
  await expect(jwt.verify(token)).rejects.toThrow("The token's key is not known")
})

it('looks for an unknown key at most once in 30 seconds', async () => {
  const jwt = jwtOf()
  pass(0)
  await jwt.verify(await provider.addKey('one'))
  const token = await provider.addKey('two')
  pass(29)
  await expect(jwt.verify(token)).rejects.toMatchObject({ status: 401 })
  expect(provider.fetches).toBe(1)
  pass(1)
  expect((await jwt.verify(token)).sub).toBe('two')
})

it('refuses an algorithm that is not pinned, without a fetch', async () => {
  await expect(jwtOf().verify(await provider.addKey('one', 'EdDSA'))).rejects.toThrow(
    'algorithm is not accepted',
  )
  expect(provider.fetches).toBe(0)
})

it('takes the key set itself, and tokens of any audience when told to', async () => {
  const token = await provider.addKey('one')
  expect((await jwtOf({ jwks: { keys: provider.keys }, audience: null }).verify(token)).sub).toBe(
    'one',
  )
})

it('refuses a token that does not say which of several keys signed it', async () => {
  await provider.addKey('one')
  await expect(jwtOf().verify(await provider.addKey(undefined))).rejects.toThrow(
    'does not say which key',
  )
})

it.each([
  ['fails', (response) => response.writeHead(500).end()],
  ['redirects', (response) => response.writeHead(302, { Location: '/keys' }).end()],
  ['sends a page', (response) => response.end('<html>')],
  ['sends other JSON', (response) => response.end('{}')],
  ['hangs up', (response) => response.destroy()],
])('answers 503 and logs while the provider %s, then recovers', async (_, answer) => {
  const { ask, log } = served()
  const token = await provider.addKey('one')
  provider.answer = answer
  expect(await ask(token)).toMatchObject({ status: 503, code: 'token_keys_unavailable' })
  expect(log).toHaveBeenCalledWith(
    'GET / failed',
    expect.objectContaining({ code: 'token_keys_unavailable', cause: expect.any(Error) }),
  )
  provider.answer = provider.serveKeys
  expect((await ask(token)).sub).toBe('one')
})

it('gives up on a provider that never answers', async () => {
  provider.answer = () => {}
  expect(await served({ timeout: 50 }).ask(await provider.addKey('one'))).toMatchObject({
    status: 503,
  })
})

it('keeps the keys of 100 URLs', async () => {
  const { ask } = served({ jwks: ({ env }) => `${provider.url}?${env.tenant}` })
  const token = await provider.addKey('one')
  for (let tenant = 0; tenant < 100; tenant++) await ask(token, { tenant })
  await ask(token, { tenant: 0 })
  expect(provider.fetches).toBe(100)
  await ask(token, { tenant: 100 })
  await ask(token, { tenant: 0 })
  expect(provider.fetches).toBe(102)
})
