import { type DrizzleD1Database, drizzle } from 'drizzle-orm/d1'
import { createServices, token } from 'dunder'

declare module 'dunder' {
  interface Env {
    DB: D1Database
    JWT_SECRET?: string
  }
}

export const Database = token<DrizzleD1Database>('Database')

export const services = createServices().bind(Database, { factory: ({ env }) => drizzle(env.DB) })
