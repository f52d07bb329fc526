import { createCsrf } from 'dunder/auth'
import { Hono } from 'hono'
import { expect, it } from 'vitest'

it.each([
  [
    'no session',
    undefined,
    'eyJhbGciOiJIUzI1NiIsInR5cCI6ImR1bmRlci1jc3JmLXYxIn0.eyJleHAiOjQxMDI0NDQ4MDAsImp0aSI6IkFBQUFBQUFBQUFBQUFBQUFBQUFBQUEifQ.p4gRCdncRtPqnznLETHKa2EFUHoq3hcNkIB2c8S5bBg',
  ],
  [
    'a session',
    'ada',
    'eyJhbGciOiJIUzI1NiIsInR5cCI6ImR1bmRlci1jc3JmLXYxIn0.eyJleHAiOjQxMDI0NDQ4MDAsImp0aSI6IkFBQUFBQUFBQUFBQUFBQUFBQUFBQUEifQ.H3AMOGgnSJOnSyFYmfuW-UnBdGXGHMXAwcMkWIMqpRQ',
  ],
])('reads a version 1 CSRF token with %s', async (_, session, token) => {
  const csrf = createCsrf({ secret: '0123456789abcdef0123456789abcdef', session: () => session })
  const app = new Hono().get('/', async (c) => c.json(await csrf.verify(token, c)))
  const response = await app.request('/', { headers: { Cookie: 'csrf=Zm9ybWF0LXNhbXBsZS1pZA' } })
  expect(await response.json()).toBe(true)
})
