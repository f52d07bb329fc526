import { createJwt } from 'dunder/auth'
import { afterAll, beforeAll, expect, it, vi } from 'vitest'

const jwt = createJwt({
  secret: '0123456789abcdef0123456789abcdef',
  issuer: 'shop',
  audience: 'api',
})
const sample =
  'eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9.eyJpc3MiOiJzaG9wIiwiYXVkIjoiYXBpIiwic3ViIjoiYWRhIiwiaWF0IjoxODAwMDAwMDAwLCJleHAiOjE4MDAwMDM2MDB9.mn58FirTePIpQHq-fATje2K1ayNh8NvcO4uGF1KORSs'

beforeAll(() => vi.setSystemTime(1_800_000_000_000))
afterAll(() => vi.useRealTimers())

it('reads an issued token', async () => {
  expect(await jwt.verify(sample)).toEqual({
    iss: 'shop',
    aud: 'api',
    sub: 'ada',
    iat: 1800000000,
    exp: 1800003600,
  })
})

it('issues the same token for the same claims and time', async () => {
  expect(await jwt.issue({ sub: 'ada' })).toBe(sample)
})
