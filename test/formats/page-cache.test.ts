import { memoryStore } from 'dunder/store'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { stoppedClock } from '../store/fakes.ts'
import { cached, cachedApp } from '../view/cached-app.ts'

const url = 'https://example.com/about?b=2&a=1'
const key = 'page-cache:1:page:["r7","","https://example.com","","/about","","a=1&b=2"]'
const record =
  '{"v":1,"stored":1800000000000,"marks":{"page-cache:1:purged:all":null,"page-cache:1:purged:path:/about":null,"page-cache:1:purged:tag:team":null},"absolute":false,"headers":{"etag":"W/\\"2cf24dba5fb0a30e26e83b2ac5b9e29e\\"","content-type":"text/plain;charset=UTF-8"}}\nhello'

function appWith(text) {
  const store = memoryStore()
  store.set(key, record, 60)
  const app = cachedApp(
    { '/about': cached({ tags: ['team'] }, () => text) },
    { store, version: 'r7' },
  )
  return { ...app, store }
}

it('reads a page of format 1', async () => {
  expect(await appWith('fresh').ask(url)).toBe('200 hit hello')
})

it('writes a page in format 1', async () => {
  stoppedClock()
  const { ask, store } = appWith('hello')
  store.delete(key)
  await ask(url)
  expect(store.get(key)).toBe(record)
})

it.each(['all', 'path:/about', 'tag:team'])('obeys the purge mark %s', async (name) => {
  const { ask, store } = appWith('fresh')
  store.set(`page-cache:1:purged:${name}`, '0d9f2c1e-52b4-4f0a-9a57-3c1d1b6f7e20', 60)
  expect(await ask(url)).toBe('200 miss fresh')
})

it('takes a record of another format for no page', async () => {
  const { ask, store } = appWith('fresh')
  store.set(key, record.replace('"v":1', '"v":2'), 60)
  expect(await ask(url)).toBe('200 miss fresh')
})

it('answers with a page whatever has become of the record', async () => {
  const { ask, store } = appWith('fresh')
  const damage = [fc.nat(record.length), fc.nat(20), fc.string({ unit: 'binary', maxLength: 4 })]
  const property = fc.asyncProperty(...damage, async (at, length, text) => {
    store.set(key, record.slice(0, at) + text + record.slice(at + length), 60)
    expect(await ask(url)).toMatch(/^200 (hit|miss)/)
  })
  await fc.assert(property, { seed: 8, numRuns: 500 })
})

it("reads a page that was made for one value of a header, and another's under a second key", async () => {
  const { ask, store } = appWith('fresh')
  const madeFor = (country) =>
    record.replace('}\nhello', `,"varied":[["X-Country","${country}"]]}\n${country}`)
  store.set(key, madeFor('FR'), 60)
  store.set(`${key}["JP"]`, madeFor('JP'), 60)
  expect(await ask(url, { 'X-Country': 'FR' })).toBe('200 hit FR')
  expect(await ask(url, { 'X-Country': 'JP' })).toBe('200 hit JP')
})
