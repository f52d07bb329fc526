import { expect, it, vi } from 'vitest'

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 })
const charge = (changes) => ({ cost: 1, limit: 3, window: 600, ...changes })
const times = (count, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)))

/** What every back end must do. `open` gives the store, once its server is up. */
export function conformance(open) {
  const test = (title, body) => it(title, () => body(open(), crypto.randomUUID()))

  test('sets, replaces and deletes a value', async (store, key) => {
    expect(await store.get(key)).toBeUndefined()
    await store.set(key, 'one', 600)
    expect(await store.get(key)).toBe('one')
    await store.set(key, 'two', 600)
    expect(await store.get(key)).toBe('two')
    await store.delete(key)
    expect(await store.get(key)).toBeUndefined()
    await store.delete(`${key} was never set`)
  })

  test('gives any text back unchanged', async (store, key) => {
    const odd = ['', '1', 'null', 'OK', '{"a":1}', '\ufeff é 😀\r\n\0\u2028', '\ud800']
    const values = [...odd, 'x'.repeat(50_000)]
    await times(values.length, (index) => store.set(key + index, values[index], 600))
    expect(await times(values.length, (index) => store.get(key + index))).toEqual(values)
  })

  test('keeps keys of any length and alphabet apart', async (store, key) => {
    const long = 'k'.repeat(5000)
    const endings = [' ', '\r\n', '/../x', 'a', 'A', '{}', '\ud800', '\ud801', long, `${long}!`]
    await times(endings.length, (index) => store.set(key + endings[index], `${index}`, 600))
    const values = await times(endings.length, (index) => store.get(key + endings[index]))
    expect(values.join('')).toBe('0123456789')
  })

  test('keeps a value whose life is over thirty days', async (store, key) => {
    await store.set(key, 'kept', 90 * 86_400)
    expect(await store.get(key)).toBe('kept')
  })

  test('forgets a value when its time is up, and lets it be added again', async (store, key) => {
    await store.set(key, 'brief', 0.05)
    await eventually(async () => expect(await store.get(key)).toBeUndefined())
    expect(await store.add(key, 'again', 600)).toBe(true)
  })

  test('lets one of many concurrent adds win', async (store, key) => {
    const wins = await times(20, (index) => store.add(key, `${index}`, 600))
    expect(wins.filter(Boolean)).toHaveLength(1)
    expect(await store.get(key)).toBe(`${wins.indexOf(true)}`)
  })

  test('counts up to the limit, and does not count what it refuses', async (store, key) => {
    const answers = []
    for (const cost of [2, 2, 1, 1]) {
      const { accepted, used } = await store.count(key, charge({ cost }))
      answers.push(`${accepted} ${used}`)
    }
    expect(answers).toEqual(['true 2', 'false 2', 'true 3', 'false 3'])
  })

  test('gives each concurrent charge a count of its own', async (store, key) => {
    const tallies = await times(20, () => store.count(key, charge({ limit: 5 })))
    const counts = tallies.filter(({ accepted }) => accepted).map(({ used }) => used)
    expect(counts.sort()).toEqual([1, 2, 3, 4, 5])
  })

  test('peeks without counting or opening a key', async (store, key) => {
    const peek = charge({ cost: 3, peek: true, owner: 'onlooker' })
    expect(await store.count(key, peek)).toMatchObject({ accepted: true, used: 0 })
    expect(await store.count(key, charge({ owner: 'a "b" c' }))).toMatchObject({ used: 1 })
    expect(await store.count(key, peek)).toMatchObject({ accepted: false, owner: 'a "b" c' })
  })

  test('raises the limit by a grant', async (store, key) => {
    await store.count(key, charge({ cost: 3 }))
    await store.count(key, charge({ cost: 0, grant: 2 }))
    const tally = await store.count(key, charge({ cost: 2 }))
    expect(tally).toMatchObject({ accepted: true, used: 5, granted: 2 })
    expect((await store.count(key, charge())).accepted).toBe(false)
  })

  test('counts exactly up to a trillion', async (store, key) => {
    await store.count(key, charge({ cost: 999_999_999_999, limit: 1e12 }))
    expect((await store.count(key, charge({ limit: 1e12 }))).used).toBe(1e12)
  })

  test('starts a counter afresh once it is deleted', async (store, key) => {
    await store.count(key, charge({ cost: 3 }))
    await store.delete(key)
    expect(await store.count(key, charge())).toMatchObject({ accepted: true, used: 1 })
  })

  for (const sliding of [false, true]) {
    test(`frees a short ${sliding ? 'sliding' : 'fixed'} window`, async (store, key) => {
      const all = charge({ cost: 3, window: 0.1, sliding })
      const { resetAt } = await store.count(key, all)
      await eventually(async () => expect((await store.count(key, all)).accepted).toBe(true))
      expect(Date.now()).toBeGreaterThanOrEqual(resetAt)
    })
  }

  test('does not show a counter as a value', async (store, key) => {
    await store.count(key, charge())
    expect(await store.get(key)).toBeUndefined()
    expect(await store.add(key, 'value', 600)).toBe(false)
  })

  test('names the argument that is wrong', async (store, key) => {
    const call = async (method, ...args) => store[method](...args)
    await expect(call('get', 1)).rejects.toThrow('key is text')
    await expect(call('set', key, 1, 60)).rejects.toThrow('value is text')
    await expect(call('set', key, '', 0)).rejects.toThrow('ttl must be')
    await expect(call('add', key, '', 315_360_001)).rejects.toThrow('ttl must be')
    await expect(call('count', key, charge({ cost: -1 }))).rejects.toThrow('cost must be')
    await expect(call('count', key, charge({ limit: 1e12 + 1 }))).rejects.toThrow('limit must be')
  })
}
