import { defineConfig } from 'drizzle-kit'

// wrangler applies what it finds in migrations/.
export default defineConfig({ dialect: 'sqlite', schema: 'app/tables.ts', out: 'migrations' })
