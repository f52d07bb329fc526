import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { budget, weighClient } from '../../bench/client/weight.ts'

describe('the client, bundled', () => {
  const weight = weighClient('client/size-test')

  it('makes a call', async () => {
    const { default: createClient } = await import(weight.file)
    const api = createClient('http://app.test', { fetch: ({ url }) => Response.json(url) })
    expect((await api.get('/a/__', { args: [1] })).data).toBe('http://app.test/a/1')
  })

  it('is about 2 KB minified and gzipped', () => {
    expect(budget).toBe(2200)
    expect(weight.gzipped).toBeLessThan(budget)
  })

  it('loads the code for events when they are first asked for', async () => {
    expect(weight.deferred).toBeGreaterThan(0)
    expect(weight.deferred).toBeLessThan(1300)
    const { default: createClient } = await import(weight.file)
    const headers = { 'Content-Type': 'text/event-stream' }
    const fetch = () => new Response('data: 1\n\n', { headers })
    const { value } = await createClient('http://app.test', { fetch }).events('/').next()
    expect(value.data).toBe(1)
  })

  it("holds none of the framework's server code, and none of the app's", () => {
    const paths = weight.sources
    expect(paths).toContain('src/client/client.ts')
    expect(paths.filter((path) => !/^src\/client\/|\/main\.ts$/.test(path))).toEqual([])
    expect(readFileSync(weight.file, 'utf8')).not.toContain('server secret')
  })
})
