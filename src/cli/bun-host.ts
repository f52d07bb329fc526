// `dunder dev` preloads this into Bun, which starts a server by itself for a default export. It has no
// flags for the address or the limits, and would listen on every interface.
import { bunOptions } from '../serve/bun.ts'
import type { Handler } from '../serve/listener.ts'
import { withPublicFiles } from '../serve/public-files.ts'

interface Options {
  hostname?: string
  unix?: string
  fetch?: Handler
  idleTimeout?: number
}

const { Bun } = globalThis as unknown as { Bun: { serve(options: Options): unknown } }
const { serve } = Bun

Bun.serve = (options) => {
  if (!options.unix) options.hostname ??= process.env.DUNDER_HOST
  if (!options.fetch) return serve(options)
  const handler = withPublicFiles(options.fetch.bind(options), 'public', 0)
  const { fetch, ...limits } = bunOptions(handler)
  // What the app has set stands.
  const hasOwnTimeout = options.idleTimeout !== undefined
  return serve({ ...limits, ...options, fetch: hasOwnTimeout ? handler : fetch })
}
