import { describe, expect, it } from 'vitest'
import { onEachRuntime } from '../support/server.ts'

onEachRuntime('pipelines', (server) => {
  it('runs pipelines, chains, filters and Hono middleware by themselves', async () => {
    const response = await server.fetch('/alone')
    expect(await response.json()).toEqual({ long: 10_000, chained: 8, kept: [3] })
    expect(response.headers.get('X-Powered-By')).toBe('Hono')
  })

  describe.each([
    ['a plain Hono app', 'plain', '/echo'],
    ['app.use', 'used', '/echo'],
    ['static use', 'bare', '/gated'],
  ])('as middleware in %s', (_, app, path) => {
    const headers = { 'X-App': app, 'X-Key': '1' }
    const post = (more) =>
      server.fetch(path, { method: 'POST', body: 'hello', headers: { ...headers, ...more } })
    const marks = (response) =>
      ['X-Way-Back', 'Access-Control-Allow-Origin'].map((name) => response.headers.get(name))

    it('ends the request with a response', async () => {
      const response = await server.fetch(path, { headers: { 'X-App': app } })
      expect([response.status, await response.text()]).toEqual([401, 'No key'])
      expect(marks(response)).toEqual(['401', '*'])
    })

    it('goes on with a swapped request, and sees the response on the way back', async () => {
      const response = await post()
      expect(await response.json()).toEqual({ user: 'ann', body: 'hello' })
      expect(marks(response)).toEqual(['200', '*'])
    })

    it('goes on with a swapped body', async () => {
      expect(await (await post({ 'X-Shout': '1' })).json()).toEqual({ user: 'ann', body: 'HELLO' })
    })

    it('reaches the handler through the context, and replaces its response', async () => {
      const response = await post({ 'X-Wrap': '1' })
      expect(await response.json()).toEqual({ wrapped: { user: 'ann', body: 'hello' } })
      expect(marks(response)).toEqual(['200', '*'])
    })

    it('sets headers on a redirect', async () => {
      expect(marks(await server.fetch(path, { headers }))).toEqual(['302', '*'])
    })
  })
})
