// Every use of a Store, on a real Redis in each state of ill health, with the default deadlines.
import { HttpController, HttpError } from 'dunder'
import { createCloak, Detector } from 'dunder/cloak'
import { RateLimiter, rateLimit } from 'dunder/rate-limit'
import { redisStore } from 'dunder/store'
import { github, handleWebhook, signWebhook } from 'dunder/webhook'
import { Redis } from 'ioredis'
import { describe, it, vi } from 'vitest'
import { appOf, from } from '../support/app.ts'
import { isInstalled, startRedis } from '../support/services.ts'
import { cached, cachedApp } from '../view/cached-app.ts'

const log = () => {}
const settled = (work) =>
  work.then(
    () => 'done',
    (error) => (error instanceof HttpError ? error.code : 'rejects'),
  )
const shown = async (response) =>
  `${response.status} ${response.ok ? await response.text() : (await response.json()).code}`

async function limited(store, failure) {
  class Home extends HttpController {
    static use = [rateLimit({ store, failure })]
    get() {
      return 'ok'
    }
  }
  return shown(await appOf({ '/': Home }, { log }).request('/', {}, from('192.0.2.1')))
}

async function delivered(store) {
  const options = { scheme: github, secret: 's' }
  const request = await signWebhook('https://app.example/hooks', options)
  return shown(await handleWebhook(request, { ...options, store, log }, () => 'handled'))
}

const pagesOn = (store) => cachedApp({ '/__': cached({}, () => 'page') }, { store })
const vaultOn = (store) => createCloak({ detectors: Detector.all(), store })
const placeholder = '{{EMAIL_mvb2ero4cc2pfjt6fk7q_1}}'

/** What each use does, what comes of it on a sound store, and what on one that fails. */
const uses = {
  'an open limiter': [(store) => limited(store, 'open'), '200 ok', '200 ok'],
  'a closed limiter': [
    (store) => limited(store, 'closed'),
    '200 ok',
    '503 rate_limit_store_unavailable',
  ],
  "a limiter's reset": [
    (store) => settled(new RateLimiter({ store }).reset('ada')),
    'done',
    'rate_limit_store_unavailable',
  ],
  'a webhook': [delivered, '200 handled', '503 webhook_store_unavailable'],
  'a page': [
    (store) => pagesOn(store).ask(`/${crypto.randomUUID()}`),
    '200 miss page',
    '200 bypass page',
  ],
  purge: [(store) => settled(pagesOn(store).pages.purge('/a')), 'done', 'rejects'],
  purgeTag: [(store) => settled(pagesOn(store).pages.purgeTag('a')), 'done', 'rejects'],
  purgeAll: [(store) => settled(pagesOn(store).pages.purgeAll()), 'done', 'rejects'],
  cloak: [
    (store) => settled(vaultOn(store).cloak('ada@example.com')),
    'done',
    'cloak_store_unavailable',
  ],
  uncloak: [
    (store) => settled(vaultOn(store).uncloak(placeholder)),
    'done',
    'cloak_store_unavailable',
  ],
  forget: [
    (store) => settled(vaultOn(store).forget(placeholder)),
    'done',
    'cloak_store_unavailable',
  ],
}

const column = (index) =>
  Object.fromEntries(Object.entries(uses).map(([name, use]) => [name, use[index]]))
const [sound, failed] = [column(1), column(2)]

async function useAll(store) {
  const outcomes = Object.entries(uses).map(async ([name, [use]]) => [name, await use(store)])
  return Object.fromEntries(await Promise.all(outcomes))
}

async function connected({ onTestFinished }) {
  const redis = { server: await startRedis() }
  redis.client = new Redis(redis.server.url, { maxRetriesPerRequest: 0 }).on('error', log)
  onTestFinished(() => {
    redis.client.disconnect()
    return redis.server.stop()
  })
  await redis.client.ping()
  return Object.assign(redis, { store: redisStore(redis.client) })
}

describe.runIf(isInstalled('redis-server')).concurrent('every use of a store', () => {
  const recovers = (expect, store) =>
    vi.waitFor(async () => expect(await useAll(store)).toEqual(sound), { timeout: 30_000 })

  it('gives up on one that is frozen, and goes on when it thaws', async (test) => {
    const { server, store } = await connected(test)
    server.child.kill('SIGSTOP')
    test.expect(await useAll(store)).toEqual(failed)
    server.child.kill('SIGCONT')
    await recovers(test.expect, store)
  })

  it('waits for one that is slow', async (test) => {
    const { client } = await connected(test)
    const call = async (...command) => {
      await new Promise((resolve) => setTimeout(resolve, 100))
      return client.call(...command)
    }
    await recovers(test.expect, redisStore({ call }))
  })

  it('fails in its own way on one that refuses', async (test) => {
    const { client, store } = await connected(test)
    await client.acl('SETUSER', 'default', '-eval')
    test.expect(await useAll(store)).toEqual(failed)
    await client.acl('SETUSER', 'default', '+eval')
    await recovers(test.expect, store)
  })

  it('fails the calls that a restart cuts off, and goes on after it', async (test) => {
    const redis = await connected(test)
    redis.server.child.kill('SIGSTOP')
    const outcomes = useAll(redis.store)
    await vi.waitFor(
      () => test.expect(redis.client.commandQueue.length).toBeGreaterThan(11),
      30_000,
    )
    await redis.server.stop()
    test.expect(await outcomes).toEqual(failed)
    redis.server = await startRedis(redis.server.port)
    await recovers(test.expect, redis.store)
  })
})
