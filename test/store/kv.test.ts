import { durableStore, kvStore } from 'dunder/cloudflare'
import { describe, expect, it } from 'vitest'
import { productionKv } from '../fixtures/stores/app/production-kv.ts'
import { burst } from './burst.ts'
import { mapKv, stoppedClock } from './fakes.ts'

const charge = { cost: 1, limit: 100, window: 60 }

function isolates(count, staleFor) {
  const location = productionKv(mapKv(), staleFor)
  return Array.from({ length: count }, () => kvStore(location()))
}

/** Deals 1,000 requests to the isolates in turn, evenly over 50 seconds. */
async function admittedBy(stores) {
  const at = stoppedClock()
  let admitted = 0
  for (let index = 0; index < 1000; index++) {
    at(index / 20)
    if ((await stores[index % stores.length].count('client', charge)).accepted) admitted++
  }
  return admitted
}

describe("kvStore under production's rules", () => {
  // docs/stores.md quotes these figures.
  it.each([
    { count: 1, stale: 100, fresh: 100 },
    { count: 2, stale: 199, fresh: 150 },
    { count: 4, stale: 397, fresh: 250 },
  ])('admits a known number of 1,000 with $count isolates', async ({ count, ...expected }) => {
    expect({
      stale: await admittedBy(isolates(count, 60_000)),
      fresh: await admittedBy(isolates(count, 0)),
    }).toEqual(expected)
  })

  it.each([1, 4])('answers a burst on %i isolates with at most the limit each', async (count) => {
    const statuses = await burst(...isolates(count))
    expect(Object.keys(statuses)).toEqual(['200', '429'])
    expect(statuses[200]).toBeGreaterThanOrEqual(100)
    expect(statuses[200]).toBeLessThanOrEqual(100 * count)
  })

  it('hands a count on to an isolate that starts later', async () => {
    const at = stoppedClock()
    const [first, second] = isolates(2)
    for (let index = 0; index < 100; index++) await first.count('client', charge)
    at(1)
    await first.count('client', charge)
    expect(await second.count('client', charge)).toMatchObject({ accepted: false, used: 100 })
  })

  it('keeps a window of five seconds while reads are a minute old', async () => {
    const at = stoppedClock()
    const [store] = isolates(1)
    const accepted = []
    for (const second of [0, 1, 4.999, 5, 6, 7]) {
      at(second)
      accepted.push((await store.count('client', { cost: 1, limit: 2, window: 5 })).accepted)
    }
    expect(accepted).toEqual([true, true, false, true, true, false])
  })

  it('shows its own writes through stale reads, up to 16,384 characters', async () => {
    const [store] = isolates(1)
    const seen = []
    for (const length of [16_384, 16_385]) {
      await store.add(`${length}`, 'x'.repeat(length), 60)
      seen.push((await store.get(`${length}`))?.length)
    }
    expect(seen).toEqual([16_384, undefined])
  })

  it('reports a failed write, and does not pretend that the value is there', async () => {
    const put = () => Promise.reject(new Error('KV put() limit exceeded for the day.'))
    const store = kvStore({ ...mapKv(), put })
    await expect(store.add('key', 'value', 60)).rejects.toThrow('for the day')
    expect(await store.get('key')).toBeUndefined()
    await expect(store.count('counter', charge)).rejects.toThrow('for the day')
  })
})

it('points to wrangler.toml when a binding is missing', () => {
  expect(() => kvStore(undefined)).toThrow('Check its name in wrangler.toml')
  expect(() => durableStore(mapKv())).toThrow('takes a Durable Object binding')
})
