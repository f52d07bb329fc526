import { Redis } from '@upstash/redis/cloudflare'
import type { Env } from 'dunder'
import { durableStore } from 'dunder/cloudflare'
import { memoryStore, type Store, upstashStore } from 'dunder/store'

/** A `store` option: Upstash if it is set up, else the Durable Object, else memory of its own. */
export function bestStore(): (scope: { env: Env }) => Store {
  const memory = memoryStore()
  return ({ env }) => {
    const { UPSTASH_REDIS_REST_URL: url, UPSTASH_REDIS_REST_TOKEN: token, STORE } = env
    if (url && token) return upstashStore(new Redis({ url, token }))
    if (url || token) {
      throw new TypeError(
        'Set both UPSTASH_REDIS_REST_URL and UPSTASH_REDIS_REST_TOKEN, or neither',
      )
    }
    return STORE ? durableStore(STORE) : memory
  }
}
