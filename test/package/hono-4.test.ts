import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { repo } from '../support/server.ts'
import { attempt, outsideFolder } from './machine.ts'

const outputFile = join(outsideFolder(), 'report.json')

it('passes the core suite on Hono 4.13', { timeout: 600_000 }, async () => {
  const vitest = [process.execPath, join(repo, 'node_modules/vitest/vitest.mjs'), 'run']
  const options = ['--config=test/package/hono-4.config.js', '--root=.', '--reporter=json']
  const { status, output } = await attempt(
    repo,
    ...vitest,
    ...options,
    `--outputFile=${outputFile}`,
  )
  const { testResults } = JSON.parse(readFileSync(outputFile, 'utf8'))
  const results = testResults.flatMap(({ assertionResults }) => assertionResults)
  const failed = results.filter((result) => result.status === 'failed')
  expect(failed.map(({ fullName, failureMessages }) => [fullName, ...failureMessages])).toEqual([])
  expect(results.map(({ title }) => title)).toContain('really runs on Hono 4')
  expect(status, output).toBe(0)
})
