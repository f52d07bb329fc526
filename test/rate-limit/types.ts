import type {
  DurableObjectNamespace,
  DurableObjectState,
  KVNamespace,
} from '@cloudflare/workers-types'
import { Redis as Upstash } from '@upstash/redis'
import { durableStore, kvStore, StoreObject } from 'dunder/cloudflare'
import { rateLimit } from 'dunder/rate-limit'
import { memcachedStore, redisStore, upstashStore } from 'dunder/store'
import { Redis } from 'ioredis'
import type { Client } from 'memjs'
import { createClient, createCluster } from 'redis'

declare const real: {
  kv: KVNamespace
  objects: DurableObjectNamespace
  state: DurableObjectState
  memjs: Client
}

kvStore(real.kv)
durableStore(real.objects)
new StoreObject(real.state)
memcachedStore(real.memjs)
redisStore(new Redis())
redisStore(createClient())
redisStore(createCluster({ rootNodes: [] }))
upstashStore(Upstash.fromEnv())

rateLimit<{ plan: { requests: number } }>({
  limit: ({ context }) => context.plan.requests,
  // @ts-expect-error the context has no customer
  key: ({ context }) => context.customer,
})

// @ts-expect-error a binding is not a store
rateLimit({ store: real.kv })
