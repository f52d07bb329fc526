import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { expect, it } from 'vitest'
import { repo } from '../support/server.ts'
import { typeCheck } from '../support/types.ts'

const node = (...args) => promisify(execFile)(process.execPath, args, { cwd: repo })

it('passes the Promises/A+ suite', { timeout: 180_000 }, async () => {
  const { stdout } = await node(join(import.meta.dirname, 'aplus.ts'))
  expect(stdout).toContain('872 passing')
})

it('reports what nobody handled, once, and nothing else', async () => {
  const script = `
    import { Task } from './src/task/index.ts'
    process.on('unhandledRejection', (reason) => console.log(reason))
    Task.reject('forgotten').canceled(() => {}).then(String).finally(() => {})
    Task.reject('handled').catch(() => {})
    Task.deferred().then(String).cancel()
    Task.try(() => Promise.reject('after cancel')).cancel()
    Task.race([1, Task.reject('loser')])
    Task.deferred().canceled(() => { throw 'in a handler' }).cancel()
    const quick = Task.deferred()
    quick.wait(2 ** 31 - 1)
    quick.resolve()`
  const { stdout } = await node('--input-type=module', '--eval', script)
  expect(stdout.trim().split('\n').sort()).toEqual(['forgotten', 'in a handler'])
})

it('infers the types of values', () => {
  expect(typeCheck('test/task/task.types.ts')).toBe('')
})

it.each(['task', 'pipeline'])('bundles dunder/%s without the app core', async (name) => {
  const { metafile } = await build({
    absWorkingDir: repo,
    entryPoints: [`src/${name}/index.ts`],
    bundle: true,
    packages: 'external',
    write: false,
    metafile: true,
  })
  // A pipeline runs Hono middleware with the same few adapters as the core.
  const paths = Object.keys(metafile.inputs).filter((path) => !path.startsWith('src/core/hono/'))
  const folders = new Set(paths.map((path) => path.split('/')[1]))
  expect(folders).toEqual(new Set(['http', 'primitives', name]))
})
