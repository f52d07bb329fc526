import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { repo } from '../support/server.ts'
import { attempt, outsideFolder } from './machine.ts'

const outputFile = join(outsideFolder(), 'report.json')

// Hono 4 does not hand a thrown non-error to `onError`, which keeps it out of the peer range.
it('passes the core suite on Hono 4.13, but for one case', { timeout: 600_000 }, async () => {
  const vitest = [process.execPath, join(repo, 'node_modules/vitest/vitest.mjs'), 'run']
  const options = ['--config=test/package/hono-4.config.js', '--root=.', '--reporter=json']
  await attempt(repo, ...vitest, ...options, `--outputFile=${outputFile}`)
  const { testResults } = JSON.parse(readFileSync(outputFile, 'utf8'))
  const results = testResults.flatMap(({ assertionResults }) => assertionResults)
  const failed = results.filter((result) => result.status === 'failed')
  expect(failed.map(({ title }) => title)).toEqual([
    'answers what app.use middleware throws: a string',
  ])
  expect(results.map(({ title }) => title)).toContain('really runs on Hono 4')
})
