import { signLink, verifyLink } from 'dunder/download'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'

// Links like this one are in people's inboxes. Add samples; never change one.
const version1 =
  '/files/q3.pdf?copy=1&signature=eyJhbGciOiJIUzI1NiIsInR5cCI6ImR1bmRlci1saW5rLXYxIn0.eyJzdWIiOiI1Ymxwakk1TXExZldWTnBwaTNPUjNoVmJHZkZpVDY4cGNpcWszT2I3TFY4IiwiZXhwIjoxNzY3MjI5MjAwfQ.kctYXkIgkxc08ZotE_xBrCVw6A-l09hnMkIAkyITJdw'
const secret = 'a sample secret of thirty-two bytes'

beforeEach(() => vi.useFakeTimers({ now: new Date('2026-01-01T00:00:00Z'), toFake: ['Date'] }))
afterEach(() => vi.useRealTimers())

it('verifies a link of version 1', async () => {
  expect(await verifyLink(new Request(`https://example.com${version1}`), { secret })).toEqual({
    expires: new Date('2026-01-01T01:00:00Z'),
  })
})

it('writes links of version 1', async () => {
  expect(await signLink('/files/q3.pdf?copy=1', { secret, expiresIn: 3600 })).toBe(version1)
})
