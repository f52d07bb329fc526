import { expect, it, vi } from 'vitest'
import { onEachRuntime } from '../support/server.ts'

onEachRuntime('views', (server) => {
  const read = async (path, init) => (await server.fetch(path, init)).text()
  const hit = (path) =>
    vi.waitFor(
      async () => {
        const response = await server.fetch(path)
        const body = await response.text()
        expect(response.headers.get('Cache-Status')).toBe('Dunder; hit')
        return { headers: response.headers, body }
      },
      { timeout: 30_000 },
    )

  it('renders a view in its layout, escaped', async () => {
    const response = await server.fetch('/home?title=<b>')
    expect(response.headers.get('Content-Type')).toBe('text/html; charset=utf-8')
    expect(await response.text()).toBe(
      '<!doctype html><html lang="en"><head><title>&lt;b&gt;</title></head><body data-path="/home"><h1>&lt;b&gt;</h1></body></html>',
    )
  })

  it('keeps the sub-views of concurrent async renderings apart', async () => {
    const names = Array.from({ length: 12 }, (_, index) => `s${index}`)
    expect(await Promise.all(names.map((name) => read(`/news/${name}`)))).toEqual(
      names.map(
        (name) =>
          `<!doctype html><html lang="en"><head><title>News</title></head><body data-path="/news/${name}"><nav title="/news/${name}">${name}</nav></body></html>`,
      ),
    )
  })

  it('finds a view in a folder, and renders one to a string', async () => {
    expect([await read('/login'), await read('/mail')]).toEqual([
      '<p>Sign in</p>',
      '<p>Sign in</p>',
    ])
  })

  it('gives a list as JSON in the mode that is granted', async () => {
    expect(await read('/users?api=1')).toBe(
      '{"status":true,"items":[{"id":1}],"items_per_page":25,"current_page":2,"total_items":26}',
    )
    expect((await server.fetch('/users?ajax=1')).status).toBe(403)
  })

  it('serves a kept page after its guard, then a 304, then a new page once purged', async () => {
    const { headers, body } = await hit('/blog/first')
    expect(headers.get('X-Guard')).toBe('ran')
    const held = { headers: { 'If-None-Match': headers.get('ETag') } }
    expect((await server.fetch('/blog/first', held)).status).toBe(304)
    expect((await server.fetch('/blog/first', { method: 'HEAD' })).status).toBe(200)
    expect((await server.fetch('/blog/first', { method: 'DELETE' })).status).toBe(204)
    expect(await read('/blog/first')).not.toBe(body)
  })

  it('serves the extension form with no guard, and only in its own type', async () => {
    const { headers, body } = await hit('/blog/second.html')
    expect(body).toContain('<h1>second ')
    expect(headers.get('X-Guard')).toBeNull()
    expect((await server.fetch('/blog/second.json')).status).toBe(404)
    expect(await read('/files/a.html')).toBe('a.html')
  })

  it('sends whole, and does not keep, a page that is too long or sets a cookie', async () => {
    for (const path of ['/blog/long', '/blog/cookie']) {
      const response = await server.fetch(path)
      expect(response.headers.get('Cache-Status')).toBe('Dunder; fwd=bypass')
      expect(await response.text()).toMatch(/<\/h1><\/body><\/html>$/)
    }
  })
})
