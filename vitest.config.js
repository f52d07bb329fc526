import { join } from 'node:path'
import { defineConfig } from 'vitest/config'
import { ownEntry } from './src/cli/own-package.ts'

// The tests start the tool and wrangler hundreds of times. Cached code would blur coverage, though.
const compileCache = process.argv.includes('--coverage')
  ? {}
  : { NODE_COMPILE_CACHE: join(import.meta.dirname, '.work/compile-cache') }

export default defineConfig({
  plugins: [
    {
      name: 'dunder-from-source',
      enforce: 'pre',
      resolveId: (id) => (/^dunder(\/|$)/.test(id) ? ownEntry(id) : undefined),
    },
  ],
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    testTimeout: 60_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    // It sees Node's processes. What runs only on workerd, Deno or Bun shows as not reached.
    coverage: {
      include: ['src/**'],
      autoAttachSubprocess: true,
      reporter: [['text', { skipFull: true }], 'json'],
      reportsDirectory: '.work/coverage',
      reportOnFailure: true,
    },
    env: { WRANGLER_SEND_METRICS: 'false', CLOUDFLARE_CF_FETCH_ENABLED: 'false', ...compileCache },
  },
})
