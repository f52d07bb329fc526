import { once } from 'node:events'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { buildFixture, onEachRuntime, repo, runtimes, start } from '../support/server.ts'
import { typeCheck } from '../support/types.ts'

const cwd = buildFixture('testing')
const { expected, scenario } = await import('../fixtures/testing/app/scenario.ts')

const runners = {
  deno: [
    'test',
    '--no-check',
    '--allow-env',
    '--allow-read',
    `--config=${join(repo, 'deno.json')}`,
  ],
  bun: ['test'],
}

it('works under Vitest on Node, and type-checks', async () => {
  expect(await scenario()).toEqual(expected)
  expect(typeCheck(`${cwd}/**/*`)).toBe('')
})

it.each(runtimes.filter((runtime) => runtime in runners))(
  'works under %s test',
  async (runtime) => {
    const { child, output } = start(runtime, [...runners[runtime], `./${runtime}.spec.js`], { cwd })
    const [code] = await once(child, 'close')
    expect(code, output()).toBe(0)
    expect(output()).toMatch(/\b1 pass/)
  },
)

onEachRuntime(
  'testing',
  (server) => {
    it('works inside a Worker', async () => {
      expect(await (await server.fetch('/')).json()).toEqual(expected)
    })
  },
  { only: ['workers'] },
)
