import { defineConfig } from 'vitest/config'
import { ownEntry } from './src/cli/own-package.ts'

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
    env: { WRANGLER_SEND_METRICS: 'false', CLOUDFLARE_CF_FETCH_ENABLED: 'false' },
  },
})
