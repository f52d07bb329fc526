import { once } from 'node:events'
import { createServer } from 'node:http'
import { createJwt } from 'dunder/auth'
import { exportJWK, generateKeyPair } from 'jose'

/** An identity provider on loopback. Set its `answer` to change how it serves its keys. */
export async function startProvider() {
  const provider = {
    keys: [],
    fetches: 0,
    serveKeys: (response) => response.end(JSON.stringify({ keys: provider.keys })),
    answer: (response) => provider.serveKeys(response),
    /** Publishes a new key, and returns a token signed with it. */
    async addKey(kid, algorithm = 'ES256') {
      const { publicKey, privateKey } = await generateKeyPair(algorithm)
      provider.keys.push({ ...(await exportJWK(publicKey)), kid })
      return createJwt({ algorithm, privateKey, keyId: kid, audience: 'api' }).issue({ sub: kid })
    },
    stop: () => server.close().closeAllConnections(),
  }
  const server = createServer((_, response) => {
    provider.fetches++
    provider.answer(response)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return Object.assign(provider, { url: `http://127.0.0.1:${server.address().port}/keys` })
}
