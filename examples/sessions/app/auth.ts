import { betterAuth } from 'better-auth'
import type { Env } from 'dunder'

export function createAuth({ DB, BETTER_AUTH_URL, BETTER_AUTH_SECRET }: Env) {
  // Left unset, better-auth may fall back on a built-in secret, and on the request's own host.
  if (!BETTER_AUTH_SECRET || !BETTER_AUTH_URL) {
    throw new Error('Set BETTER_AUTH_SECRET and BETTER_AUTH_URL')
  }
  return betterAuth({
    database: DB,
    baseURL: BETTER_AUTH_URL,
    secret: BETTER_AUTH_SECRET,
    emailAndPassword: { enabled: true },
    // With `input: false`, nobody can choose a role when they sign up.
    user: { additionalFields: { role: { type: 'string', defaultValue: 'member', input: false } } },
    // Each isolate has its own memory, so attempts are counted in the database.
    rateLimit: { enabled: true, storage: 'database' },
    advanced: { ipAddress: { ipAddressHeaders: ['cf-connecting-ip'] } },
    telemetry: { enabled: false },
  })
}
