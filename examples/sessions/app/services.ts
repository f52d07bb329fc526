import { createServices, token } from 'dunder'
import type { createAuth } from './auth.ts'

declare module 'dunder' {
  interface Env {
    DB: D1Database
    BETTER_AUTH_URL?: string
    BETTER_AUTH_SECRET?: string
  }
}

export const Auth = token<Promise<ReturnType<typeof createAuth>>>('Auth')

// better-auth is large. Imported here, it loads with the first request that needs it.
export const services = createServices().bind(Auth, {
  factory: async ({ env }) => (await import('./auth.ts')).createAuth(env),
})
