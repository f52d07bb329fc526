import { exportPKCS8, exportSPKI, generateKeyPair } from 'jose'
import { afterAll, expect, it, vi } from 'vitest'
import { startProvider } from '../auth/provider.ts'
import { onEachRuntime } from '../support/server.ts'

const provider = await startProvider()
const tokens = { ec: await provider.addKey('ec'), ed: await provider.addKey('ed', 'EdDSA') }
const pair = await generateKeyPair('RS256', { extractable: true })
afterAll(provider.stop)

const vars = async () => ({
  SECRET: '0123456789abcdef0123456789abcdef',
  PUBLIC_KEY: btoa(await exportSPKI(pair.publicKey)),
  PRIVATE_KEY: btoa(await exportPKCS8(pair.privateKey)),
  JWKS_URL: provider.url,
})

const tests = (server) => {
  const ask = (path, token, init) =>
    server.fetch(`/tokens/${path}`, { headers: { Authorization: `Bearer ${token}` }, ...init })
  const subject = async (...args) => (await (await ask(...args)).json()).sub

  it.each(['secret', 'pair'])('issues and checks a token with a %s from env', async (kind) => {
    const token = await (await server.fetch(`/tokens/${kind}`, { method: 'POST' })).text()
    expect(await subject(kind, token)).toBe('ada')
    for (const bad of [token.slice(0, -8), token.replace(/[^.]+$/, ''), `${token}AAAA`]) {
      const refused = await ask(kind, bad)
      expect(refused.status).toBe(401)
      expect(refused.headers.get('WWW-Authenticate')).toContain('error="invalid_token"')
    }
  })

  it('serves nobody when the secret was never set, and logs why', async () => {
    expect((await ask('unset', 'x')).status).toBe(500)
    await vi.waitFor(() => expect(server.output()).toContain('secret is missing or empty'), 10_000)
  })

  it('serves many first requests at once, then fetches the keys no more', async () => {
    const names = ['ec', 'ed', 'ec', 'ed', 'ec', 'ed']
    const burst = () => Promise.all(names.map((name) => subject('provider?tenant=a', tokens[name])))
    expect(await burst()).toEqual(names)
    const { fetches } = provider
    expect(await burst()).toEqual(names)
    expect(provider.fetches).toBe(fetches)
  })

  it('answers 401 to a signature of the wrong length', async () => {
    for (const token of Object.values(tokens)) {
      expect((await ask('provider?tenant=a', token.replace(/[^.]+$/, 'AAAA'))).status).toBe(401)
    }
  })

  it('does not depend on a request that left while fetching the keys', async () => {
    const held = await new Promise((resolve) => {
      const client = new AbortController()
      provider.answer = (response) => {
        client.abort()
        resolve(response)
      }
      ask('provider?tenant=b', tokens.ec, { signal: client.signal }).catch(() => {})
    })
    provider.answer = provider.serveKeys
    const second = subject('provider?tenant=b', tokens.ec)
    // Deno and Bun rightly share the fetch. On Workers the second request must make its own.
    if (server.runtime === 'workers') await second
    provider.serveKeys(held)
    expect(await second).toBe('ec')
  })

  it('takes a form only with its CSRF token and cookie', async () => {
    const page = await server.fetch('/form')
    const [Cookie] = page.headers.get('Set-Cookie').split(';')
    const body = new URLSearchParams({ csrf: await page.text(), name: 'Ada' })
    const accepted = await server.fetch('/form', { method: 'POST', headers: { Cookie }, body })
    expect((await accepted.json()).name).toBe('Ada')
    expect((await server.fetch('/form', { method: 'POST', body })).status).toBe(403)
  })
}

onEachRuntime('auth', tests, { vars })
