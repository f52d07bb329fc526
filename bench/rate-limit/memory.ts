// What a million distinct clients leave on the heap, with the default memory store.
import assert from 'node:assert/strict'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { RateLimiter } from 'dunder/rate-limit'

const { Bun } = globalThis as { Bun?: { gc(now: boolean): number } }

function heapInUse(): number {
  if (Bun) return Bun.gc(true)
  setFlagsFromString('--expose-gc')
  runInNewContext('gc')()
  return process.memoryUsage().heapUsed
}

const limiter = new RateLimiter({ limit: 5, window: 600 })
for (let turn = 0; turn < 6; turn++) await limiter.check('abuser')

const before = heapInUse()
for (let index = 0; index < 1e6; index++) {
  await limiter.check({ ip: `10.${index >> 16}.${(index >> 8) & 255}.${index & 255}` })
}
const megabytes = (heapInUse() - before) / 1e6

assert.equal((await limiter.check('abuser')).allowed, false)
console.log(
  `a million keys: ${megabytes.toFixed(1)} MB of heap, and a refused client still refused`,
)
assert.ok(megabytes < 50, 'The memory store is past its bound of 50 MB')
