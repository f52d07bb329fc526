import { RateLimiter } from 'dunder/rate-limit'
import { memoryStore } from 'dunder/store'
import { expect, it } from 'vitest'

it.each([
  ['rate-limit:1:"api":fixed:60:key:user-1', 'user-1'],
  ['rate-limit:1:"api":fixed:60:192.0.2.1', { ip: '192.0.2.1' }],
  ['rate-limit:1:"api":fixed:60:2001:db8::/64', { ip: '2001:db8::1' }],
  ['rate-limit:1:"api":fixed:60:sha:jb8uIc3/5u8+iBk5CVeY7wG2w+kY2RDAL9Jli+OKzkg=', 'k'.repeat(129)],
])('finds the counter %s', async (key, client) => {
  const store = memoryStore()
  store.count(key, { cost: 4, limit: 10, window: 600 })
  expect(await new RateLimiter({ store, namespace: 'api' }).remaining(client)).toBe(6)
})
