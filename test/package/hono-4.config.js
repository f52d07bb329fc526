import config from '../../vitest.config.js'

/** The core's in-process tests, with Hono 4 wherever `hono` is imported. */
export default {
  ...config,
  resolve: { alias: [{ find: /^hono(?=\/|$)/, replacement: 'hono-4' }] },
  test: {
    ...config.test,
    include: ['test/{app,http}/*.test.ts', 'test/routing/files.test.ts', 'test/package/*.check.ts'],
    exclude: ['**/types.test.ts'],
    isolate: false,
    maxWorkers: 1,
  },
}
