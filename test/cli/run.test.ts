import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { loadDefault } from '../../src/cli/load-module.ts'
import { readFrame, workerSource } from '../../src/cli/run/worker-source.ts'
import { projectOf } from '../support/project.ts'
import { cli, runtimes, start } from '../support/server.ts'

const config = 'name = "chores"\nmain = "app/main.ts"\ncompatibility_date = "2026-12-01"\n'
const main = `import { createApp } from 'dunder'
import routes from '../routes.gen.ts'
export default createApp({ routes })
`
const projectWith = (handler, files = {}) =>
  projectOf({
    'wrangler.toml': config,
    'app/main.ts': main,
    'routes/cli.routes.ts': `import { defineCommands } from 'dunder/command'
      export default defineCommands((cli) => cli.command('go', ${handler}))`,
    ...files,
  })

describe('dunder run', () => {
  it('says when there is no app', () => {
    const { status, stderr } = projectOf({ 'routes/.keep': '' }).dunder('run', 'go')
    expect([status, stderr]).toEqual([1, 'There is no app/main.ts. Commands run in its app.\n'])
  })

  it("refuses wrangler's options on another runtime", () => {
    const { status, stderr } = projectWith('() => {}').dunder(
      'run',
      '--runtime=bun',
      '--env=a',
      'go',
    )
    expect([status, stderr]).toEqual([
      2,
      '--env and --persist-to are for Workers, and the runtime is bun.\n',
    ])
  })

  it("lists the commands, and leaves --help after a command's name to the command", () => {
    const { dunder } = projectWith("{ description: 'Set off' }, () => {}")
    expect(dunder('run', '--runtime=bun').stdout).toContain('\n  go  Set off\n')
    expect(dunder('run', '--runtime=bun', 'go', '--help').stdout).toMatch(/^Set off\n/)
    expect(dunder('run', '--runtime=bun', 'og').status).toBe(2)
  })
})

describe.runIf(runtimes.includes('workers'))('dunder run on Workers', () => {
  it("has cloudflare:workers, and the Durable Objects of wrangler's own main", () => {
    const { dunder } = projectWith('({ env }) => env.CLOCK.getByName("a").tick()', {
      'wrangler.toml': `${config.replace('app/main.ts', 'worker.ts')}
        durable_objects.bindings = [{ name = "CLOCK", class_name = "Clock" }]
        migrations = [{ tag = "v1", new_sqlite_classes = ["Clock"] }]`,
      'worker.ts': `import { DurableObject } from 'cloudflare:workers'
        export class Clock extends DurableObject { tick() { return 'tock' } }
        export { default } from './app/main.ts'`,
    })
    expect(dunder('run', 'go')).toMatchObject({ status: 0, stdout: 'tock\n', stderr: '' })
  })

  it.each([
    [
      'cannot be bundled',
      { 'app/main.ts': `${main}import './gone.ts'` },
      'Could not resolve "./gone.ts"',
    ],
    [
      'throws as it starts',
      { 'app/main.ts': `${main}throw new Error('No key')` },
      'Uncaught Error: No key',
    ],
    ['has a broken config', { 'wrangler.toml': 'name = ' }, 'wrangler.toml'],
    ['waits for nothing', {}, 'had hung'],
  ])('ends with exit code 1 when the app %s', (_, files, message) => {
    const { status, stderr } = projectWith('() => new Promise(() => {})', files).dunder('run', 'go')
    expect(stderr).toContain(message)
    expect(stderr).toContain('The Worker failed.')
    expect(status).toBe(1)
  })

  it('cleans up when it is interrupted', async () => {
    const { root } = projectWith(
      "({ print }) => { print('started'); return scheduler.wait(170_000) }",
    )
    const running = start(process.execPath, [cli, 'run', 'go'], { cwd: root })
    onTestFinished(running.stop)
    const drafts = () => readdirSync(root).filter((name) => name.startsWith('.dunder'))
    await vi.waitFor(() => expect(running.output()).toBe('started\n'), { timeout: 120_000 })
    expect(drafts()).toHaveLength(1)
    running.child.kill('SIGINT')
    expect(await once(running.child, 'exit')).toEqual([130, null])
    expect(drafts()).toEqual([])
  }, 180_000)
})

describe('the Worker that dunder run starts', () => {
  it('runs one command, for the holder of the secret alone', async () => {
    const digest = createHash('sha256').update('the secret').digest('base64')
    const { root, dunder } = projectWith("() => 'ran'", {
      'entry.ts': workerSource("'./app/main.ts'", "'./app/main.ts'", digest),
    })
    dunder('build')
    const log = vi.spyOn(console, 'log').mockImplementation(() => {})
    onTestFinished(() => log.mockRestore())
    const worker = await loadDefault(join(root, 'entry.ts'))
    const ask = async (secret) => {
      const headers = secret ? { 'Dunder-Secret': secret } : {}
      const request = new Request('http://localhost/', { method: 'POST', body: '["go"]', headers })
      return (await worker.fetch(request, {})).status
    }

    expect([await ask(undefined), await ask('a guess'), await ask(digest)]).toEqual([403, 403, 403])
    expect(log).not.toHaveBeenCalled()
    expect([await ask('the secret'), await ask('the secret')]).toEqual([200, 403])
    expect(log.mock.calls.map(([line]) => readFrame(line, digest))).toEqual([
      ['stdout', 'ran'],
      ['exit', 0],
    ])
    expect(Object.keys(worker)).toEqual(['fetch'])
  })
})
