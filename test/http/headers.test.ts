import { HttpController, text, withHeaders } from 'dunder'
import { setCookie } from 'hono/cookie'
import { describe, expect, it } from 'vitest'
import { appOf } from '../support/app.ts'

describe('withHeaders', () => {
  it('replaces a header, adds a cookie and keeps the rest', async () => {
    const original = text('a', { status: 201, headers: { 'X-A': '1', 'Set-Cookie': 'a=1' } })
    const response = withHeaders(original, { 'X-A': '2', 'Set-Cookie': 'b=2' })
    expect([response.status, response.headers.get('X-A')]).toEqual([201, '2'])
    expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2'])
    expect(await response.text()).toBe('a')
  })

  it('works on what fetch and Response.redirect give', async () => {
    const fetched = withHeaders(await fetch('data:text/plain,hi'), { 'X-A': '1' })
    expect([fetched.headers.get('X-A'), await fetched.text()]).toEqual(['1', 'hi'])
    const moved = withHeaders(Response.redirect('http://localhost/b', 307), { 'X-A': '1' })
    expect(Object.fromEntries(moved.headers)).toEqual({
      location: 'http://localhost/b',
      'x-a': '1',
    })
  })

  it('refuses a value with a line break', () => {
    expect(() => withHeaders(text('a'), { 'X-A': 'a\r\nX-B: b' })).toThrow(TypeError)
  })
})

describe('headers set on the Hono context', () => {
  const appWith = (get) =>
    appOf({
      '/__': class extends HttpController {
        get() {
          return get(this)
        }
      },
    })

  it("give way to the response's own, but for Vary and cookies, which add up", async () => {
    const app = appWith(({ hono }) => {
      for (const name of ['X-A', 'X-B', 'Vary']) hono.header(name, 'Origin')
      setCookie(hono, 'a', '1')
      setCookie(hono, 'b', '2')
      return text('a', { headers: { 'X-A': 'own', Vary: 'Accept', 'Set-Cookie': 'c=3' } })
    })
    const { headers } = await app.request('/a')
    const values = ['X-A', 'X-B', 'Vary'].map((name) => headers.get(name))
    expect(values).toEqual(['own', 'Origin', 'Accept, Origin'])
    expect(headers.getSetCookie()).toEqual(['c=3', 'a=1; Path=/', 'b=2; Path=/'])
  })

  it("are not doubled by Hono's own response helpers", async () => {
    const app = appWith(({ hono }) => {
      setCookie(hono, 'a', '1', { expires: new Date(0) })
      return hono.json({})
    }).use((_, next) => next())
    expect((await app.request('/a')).headers.getSetCookie()).toHaveLength(1)
  })

  it.each([200, 202, 204, 302, 401])(
    'never reach another client through a bodiless %i that is kept in a constant',
    async (status) => {
      const constant = new Response(null, { status })
      const app = appWith(({ hono, segment }) => {
        setCookie(hono, 'session', segment)
        return constant
      })
      await app.request('/ada')
      expect((await app.request('/bob')).headers.getSetCookie()).toEqual(['session=bob; Path=/'])
    },
  )
})
