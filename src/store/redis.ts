import { type Evaluate, overRedis } from './redis-protocol.ts'
import { checkClient, sharedStore } from './shared-store.ts'
import type { SharedStoreOptions, Store } from './store.ts'

/** The part of an `@upstash/redis` client that is used. */
export interface UpstashClient {
  eval(script: string, keys: string[], args: string[]): Promise<unknown>
}

/** A client of `ioredis`, of Bun or of `redis`, in that order. */
export type RedisClient =
  | { call(command: string, ...args: string[]): Promise<unknown> }
  | { send(command: string, args: string[]): Promise<unknown> }
  | { eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown> }

/**
 * A store in Upstash Redis, over HTTP, so it works on every runtime.
 *
 * @example
 * import { Redis } from '@upstash/redis'
 * const store = upstashStore(new Redis({ url, token }))
 */
export function upstashStore(redis: UpstashClient, options?: SharedStoreOptions): Store {
  checkClient(redis, 'eval', 'upstashStore takes a Redis client from @upstash/redis')
  const evaluate: Evaluate = (script, keys, args) => redis.eval(script, keys, args)
  return sharedStore(overRedis(evaluate), options)
}

/**
 * A store in Redis, through your own client. Connecting and closing it stay with you.
 *
 * @example
 * const store = redisStore(await createClient({ url }).on('error', console.error).connect())
 */
export function redisStore(client: RedisClient, options?: SharedStoreOptions): Store {
  return sharedStore(overRedis(evaluatorOf(client)), options)
}

function evaluatorOf(client: RedisClient): Evaluate {
  const advice = "redisStore takes a client of redis or ioredis, or Bun's RedisClient"
  if (!client) throw new TypeError(advice)
  // ioredis 5.6 finds a command's keys, to put `keyPrefix` on them, only by its lower-case name.
  if ('call' in client) return (...call) => client.call('eval', ...evalArguments(...call))
  if ('send' in client) return (...call) => client.send('EVAL', evalArguments(...call))
  checkClient(client, 'eval', advice)
  return (script, keys, args) => client.eval(script, { keys, arguments: args })
}

function evalArguments(script: string, keys: string[], args: string[]): string[] {
  return [script, `${keys.length}`, ...keys, ...args]
}
