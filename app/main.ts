import { createApp } from 'dunder'
import { redactLog } from 'dunder/cloak'
import { schedule } from 'dunder/command'
import { secureHeaders } from 'dunder/headers'
import { memoryStore } from 'dunder/store'
import { pageCache } from 'dunder/view'
import routes from '../routes.gen.ts'
import { services } from './services/index.ts'

// wrangler looks here for the Durable Object's class. Deno and Bun ignore it.
export { StoreObject } from 'dunder/cloudflare'

const app = createApp({
  routes,
  services,
  // A route with neither a guard nor `public: true` refuses to serve.
  requireGuards: true,
  // No cached page depends on who is signed in.
  cache: pageCache({ store: memoryStore(), ignoreCookies: [/^(__Host-)?(csrf|session)$/] }),
  log: redactLog(),
  debug: (env) => env.DUNDER_DEBUG === 'true',
})

app.use(secureHeaders())

export default schedule(app, { '0 6 * * *': 'invoices overdue' })
