// `npm run test:quick`: all but the tests that start servers, install packages or build many apps.
import { mergeConfig } from 'vitest/config'
import config from './vitest.config.js'

const slow = [
  'test/{cli,examples,package,reference-app,runtimes,serve,vite}/**',
  'test/docs.test.ts',
  'test/**/types.test.ts',
  'test/client/{class-routes,companions,contracts}.test.ts',
  'test/command/classes.test.ts',
  'test/formats/{reference-database,store}.test.ts',
  'test/house/{public-api,side-effects}.test.ts',
  'test/openapi/{access,paths}.test.ts',
  'test/routing/{decorators,files,json-rules}.test.ts',
  'test/store/{memcached,outages,redis}.test.ts',
  'test/task/conformance.test.ts',
  'test/faults/limits.test.ts',
]

export default mergeConfig(config, { test: { exclude: ['**/node_modules/**', ...slow] } })
