import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { useNewAppConfig } from '../support/new-app-config.ts'
import { projectOf } from '../support/project.ts'

const route = (word) => `export default class { get() { return '${word}' } }`
const app = {
  'app/main.ts': readFileSync(new URL('../../templates/common/app/main.ts', import.meta.url)),
  'routes/a.ts': route('first-route'),
  'routes/b.ts': route('second-route'),
}

/** The modules of a bundle that hold a text. */
const modulesWith = (root, text) =>
  readdirSync(join(root, 'dist'), { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .filter((name) => readFileSync(join(root, 'dist', name), 'utf8').includes(text))

// How a bundle runs is tested in test/serve/.
describe('dunder bundle', () => {
  it('writes a chunk with a source map for each route, and leaves none of an earlier bundle', () => {
    const { root, dunder } = projectOf(app)
    expect(dunder('bundle').stdout).toMatch(/^dist\/main\.js written for workers: \d+ modules/)
    const chunks = [...modulesWith(root, 'first-route'), ...modulesWith(root, 'second-route')]
    expect(new Set(chunks).size).toBe(2)
    for (const chunk of chunks) expect(existsSync(join(root, 'dist', `${chunk}.map`))).toBe(true)
    rmSync(join(root, 'routes/b.ts'))
    expect(dunder('bundle').status).toBe(0)
    expect(modulesWith(root, 'second-route')).toEqual([])
  })

  it('spares start-up the work for routes that were not asked for', () => {
    const { root, dunder } = projectOf(app)
    dunder('bundle', '--runtime=deno')
    expect(modulesWith(root, 'import("./')).toEqual([])
    expect(modulesWith(root, 'load(){return $chunk("./')).toHaveLength(1)
  })

  it('leaves out the packages that are named as external', () => {
    const { root, dunder } = projectOf({
      ...app,
      'routes/a.ts': `import 'native'\n${route('a')}`,
      'routes/b.ts': `require('other/part')\n${route('b')}`,
    })
    expect(dunder('bundle', '--runtime=node').stderr).toContain('Could not resolve "native"')
    expect(dunder('bundle', '--runtime=node', '--external=other,native').status).toBe(0)
    expect(modulesWith(root, 'import"native"')).toHaveLength(1)
    expect(modulesWith(root, 'from"other/part"')).toHaveLength(1)
  })

  it('keeps the last bundle when a file has a mistake, and names the place', () => {
    const { root, write, dunder } = projectOf(app)
    dunder('bundle')
    write('routes/a.ts', 'export default class {')
    const { status, stderr } = dunder('bundle')
    expect([status, stderr]).toEqual([1, expect.stringContaining('routes/a.ts:1:22')])
    expect(modulesWith(root, 'first-route')).toHaveLength(1)
  })

  it.each([
    [{ 'dist/notes.txt': '' }, [], 1, 'dist holds notes.txt, which dunder bundle did not write.'],
    [{}, ['--outdir=.'], 1, '. holds app, which'],
    [{}, ['--outdir=app/main.ts'], 1, 'app/main.ts is a file.'],
    [{}, ['--outdir='], 2, 'The setting "outdir" is empty.'],
    [{}, ['--outdir=public/js'], 2, 'public/js is inside public'],
    [{}, ['--outdir=routes/out'], 2, 'routes/out is inside routes'],
    [{}, ['--app=elsewhere'], 1, 'There is no elsewhere/main.ts.'],
    [{ 'public/a/.env': '' }, [], 1, 'wrangler would publish public/a/.env.'],
  ])('refuses %j with %j', (files, args, exitCode, cause) => {
    const { status, stderr } = projectOf({ ...app, ...files }).dunder('bundle', ...args)
    expect([status, stderr]).toEqual([exitCode, expect.stringContaining(cause)])
  })

  it.each(['workers', 'bun'])('refuses a link that leads out of public/, for %s', (runtime) => {
    const { root, dunder } = projectOf({ ...app, 'public/a.txt': '' })
    symlinkSync('../app/main.ts', join(root, 'public/b.txt'))
    const { status, stderr } = dunder('bundle', '--runtime', runtime)
    expect([status, stderr]).toEqual([1, expect.stringContaining('public/b.txt is a link')])
  })

  it("warns when wrangler's config does not serve public/", () => {
    const { dunder } = projectOf({ ...app, 'public/a.txt': '', 'wrangler.toml': '' })
    expect(dunder('bundle').stderr).toContain('public/ is not served')
  })
})

describe('dunder run', () => {
  const commands = `import { defineCommands } from 'dunder/command'
    export default defineCommands((cli) => cli.command('hello', ({ env }) => env.SECRET))`

  it.each(['workers', 'node'])('runs a command of an app that is bundled for %s', (runtime) => {
    const files = { ...app, 'routes/cli.routes.ts': commands, '.dev.vars': 'SECRET=pa$word9' }
    const { root, dunder } = projectOf(files)
    useNewAppConfig(root)
    const { status, stdout, stderr } = dunder('run', '--runtime', runtime, 'hello')
    expect([status, stdout, stderr]).toEqual([0, 'pa$word9\n', ''])
  })
})
