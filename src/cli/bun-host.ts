// `dunder dev` preloads this into Bun, which listens on every interface and has no flag to say otherwise.

interface BunGlobal {
  serve(options: { hostname?: string; unix?: string }): unknown
}

const { Bun } = globalThis as unknown as { Bun: BunGlobal }
const { serve } = Bun

Bun.serve = (options) => {
  if (!options.unix) options.hostname ??= process.env.DUNDER_HOST
  return serve(options)
}
