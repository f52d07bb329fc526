// An option that protects something is obeyed, or refused by name.
import { createCsrf, createJwt } from 'dunder/auth'
import { createCloak, Detector } from 'dunder/cloak'
import { RateLimiter, rateLimit } from 'dunder/rate-limit'
import { cacheStore, memoryStore } from 'dunder/store'
import { pageCache } from 'dunder/view'
import {
  checkWebhook,
  github,
  handleWebhook,
  signWebhook,
  verifyWebhook,
  webhook,
} from 'dunder/webhook'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { cached, cachedApp } from '../view/cached-app.ts'

const secret = 's'.repeat(32)
const url = 'https://app.example/hooks'
const signing = { scheme: github, secret }
const delivery = () => signWebhook(url, signing)

async function cacheRule(rule) {
  const { ask, log } = cachedApp({ '/': cached(rule) })
  if ((await ask()).startsWith('500')) throw log.mock.calls[0][1]
}

const limiting = ['store', 'limit', 'window', 'algorithm', 'namespace', 'ipv6Prefix', 'failure']
const senders = ['allowAddresses', 'blockAddresses', 'allowOrigins', 'allowEmptyOrigin']
const verifying = [...senders, 'events', 'schema', 'tolerance', 'limits']
const handling = [...verifying, 'store', 'namespace', 'key', 'ttl', 'lease']

/** Each taker of options, and those of its options that protect something. */
const takers = {
  rateLimit: [rateLimit, [...limiting, 'key', 'cost']],
  RateLimiter: [(options) => new RateLimiter(options), limiting],
  check: [(options) => new RateLimiter().check('ada', options), ['cost', 'limit', 'store']],
  webhook: [(options) => webhook({ ...signing, ...options }), handling],
  handleWebhook: [
    async (options) => handleWebhook(await delivery(), { ...signing, ...options }, () => 'ok'),
    [...handling, 'waitUntil'],
  ],
  verifyWebhook: [
    async (options) => verifyWebhook(await delivery(), { ...signing, ...options }),
    verifying,
  ],
  checkWebhook: [
    async (options) => checkWebhook(await delivery(), { ...signing, ...options }),
    verifying,
  ],
  createCsrf: [(options) => createCsrf({ secret, ...options }), ['session', 'secure', 'expiresIn']],
  createJwt: [
    (options) => createJwt({ secret, ...options }),
    ['issuer', 'audience', 'claims', 'type', 'algorithm', 'expiresIn'],
  ],
  issue: [(options) => createJwt({ secret }).issue({}, undefined, options), ['expiresIn']],
  pageCache: [
    (options) => pageCache({ store: memoryStore(), ...options }),
    ['credentials', 'version', 'ttl'],
  ],
  'a cache rule': [cacheRule, ['vary', 'version', 'tags', 'ttl']],
  createCloak: [
    (options) => createCloak({ detectors: Detector.email(), ...options }),
    ['encryptor', 'strict', 'ttl', 'store'],
  ],
  'a store': [(options) => cacheStore(new Map(), options), ['namespace']],
}

const slipsOf = (name) => [name.toUpperCase(), name[0] + name, name[0] + name.slice(2)]

describe.each(Object.entries(takers))('%s', (_, [take, names]) => {
  it('refuses a slip in each option, and names the right spelling', async () => {
    for (const name of names) {
      for (const slip of slipsOf(name)) {
        await expect(async () => take({ [slip]: 1 })).rejects.toThrow(
          `has no option "${slip}". Write "${name}".`,
        )
      }
    }
  })

  it("lets the app's own data stand beside the options", async () => {
    await expect((async () => void (await take({ description: 'x' })))()).resolves.toBeUndefined()
  })
})

it.each([
  ['rateLimit', { windowMs: 900_000 }, 'Write "window", in seconds.'],
  ['rateLimit', { max: 3 }, 'Write "limit".'],
  ['rateLimit', { keyGenerator: () => 'ada' }, 'Write "key".'],
  ['webhook', { event: 'push' }, 'Write "events".'],
  ['webhook', { storage: memoryStore() }, 'Write "store".'],
  ['webhook', { ip: () => '192.0.2.1', blockAddresses: '192.0.2.1' }, 'clientIp'],
  ['createJwt', { aud: 'shop' }, 'Write "audience".'],
  ['createJwt', { schema: z.object({}), scheme: 'Token' }, 'Write "claims".'],
  ['createJwt', { scopes: ['admin'] }, 'Give it to authenticate() or middleware().'],
  ['createJwt', { algorithms: ['HS512'] }, 'Write "algorithm".'],
  ['pageCache', { vary: ['Accept-Language'] }, "Put it in each route's cache rule."],
  ['pageCache', { tags: ['blog'] }, "Put it in each route's cache rule."],
  ['a cache rule', { credentials: ['X-Session'] }, 'Give it to pageCache().'],
])('%s refuses %o, which belongs elsewhere', async (taker, options, remedy) => {
  await expect(async () => takers[taker][0](options)).rejects.toThrow(remedy)
})

describe('one object of options', () => {
  it('serves to send and to receive', async () => {
    const options = { ...signing, name: 'deploys', event: 'push', id: 'd1', payload: { a: 1 } }
    const received = await verifyWebhook(await signWebhook(url, options), options)
    expect(received).toMatchObject({ event: 'push', id: 'd1', payload: { a: 1 } })
  })

  it('serves rateLimit() and a RateLimiter', () => {
    const options = { limit: 3, max: 3, key: () => 'ada', cost: 2, skip: () => false }
    expect(rateLimit(options)).toBeTypeOf('function')
    expect(new RateLimiter(options).limit).toBe(3)
  })

  it("may hold the app's own settings", () => {
    expect(rateLimit({ host: 'localhost', port: 6379, limit: 3 })).toBeTypeOf('function')
  })

  it('serves the page cache and a rule', async () => {
    const options = { ttl: 60, credentials: ['X-Session'] }
    const { ask } = cachedApp({ '/': cached(options) }, options)
    expect(await ask()).toBe('200 miss page 1')
  })

  it('may list the algorithm that a secret uses', async () => {
    const jwt = createJwt({ secret, algorithms: ['HS256'] })
    expect(await jwt.verify(await jwt.issue({ sub: 'ada' }))).toMatchObject({ sub: 'ada' })
  })
})
