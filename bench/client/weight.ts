import { type Weight, weigh } from '../size/one-route.ts'

/** The most that the client may weigh, minified and gzipped. */
export const budget = 2000

/** A browser's entry that takes its types from an app with a route file and a group. */
export function weighClient(name: string): Weight {
  return weigh(name, {
    'routes/index.ts': `import { HttpController } from 'dunder'
export default class extends HttpController<'/'> { get() { return 'server secret' } }`,
    'routes/api.routes.ts': `import { defineRoutes } from 'dunder/routing'
export default defineRoutes((router) => { router.get('/', () => 'server secret') })`,
    'main.ts': `import { createClient } from 'dunder/client'
import type { Api } from './routes.gen.ts'
export default createClient<Api>`,
  })
}
