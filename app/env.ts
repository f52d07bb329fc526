import type { DurableNamespace } from 'dunder/cloudflare'
import type { D1 } from './database/connection.ts'
import type { Bucket } from './services/files.ts'

declare module 'dunder' {
  interface Env {
    // The bindings of wrangler.toml. Deno and Bun have none, and keep their data in DATA_DIR.
    DB?: D1
    FILES?: Bucket
    STORE?: DurableNamespace
    DATA_DIR?: string
    DUNDER_DEBUG?: string

    // `npm start` writes these to .dev.vars. What needs one answers 500 while it is not set.
    JWT_SECRET: string
    CSRF_SECRET: string
    LINK_SECRET: string
    STRIPE_WEBHOOK_SECRET: string

    UPSTASH_REDIS_REST_URL?: string
    UPSTASH_REDIS_REST_TOKEN?: string
  }
}

/** Where Deno and Bun keep the database and the attachments. */
export function dataFolder(env: { DATA_DIR?: string | undefined }): string {
  return env.DATA_DIR || '.data'
}
