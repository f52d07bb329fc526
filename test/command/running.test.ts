import {
  CurrentApp,
  CurrentRequest,
  createServices,
  NotFoundError,
  token,
  ValidationError,
} from 'dunder'
import { Command, runCommand, schedule, UsageError } from 'dunder/command'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { commandsOf } from './commands-of.ts'

const runOf = (handler, options?) =>
  commandsOf((cli) => cli.command('go', handler), options).run('go')
const throwing = (error) => () => {
  throw error
}

describe('what a command returns', () => {
  it.each([
    [undefined, 0, ''],
    [true, 0, ''],
    [false, 1, ''],
    [255, 255, ''],
    ['done', 0, 'done'],
    [{ total: 5n }, 0, '{\n  "total": "5"\n}'],
  ])('is an exit code or output (%o)', async (result, code, out) => {
    expect(await runOf(async () => result)).toEqual({ code, out, err: '' })
  })

  it.each([256, -1, 1.5])('cannot be %d, which is no exit code', async (result) => {
    const { code, err } = await runOf(() => result)
    expect(code).toBe(1)
    expect(err).toContain(`returned ${result}. A number is an exit code, from 0 to 255.`)
  })

  it('is not needed to print lines and tables', async () => {
    const result = await runOf(({ print, warn, table }) => {
      table([])
      table([
        { id: 1, name: 'Two\nlines' },
        { id: 200, due: new Date(0) },
      ])
      print()
      warn('careful')
    })
    expect(result).toEqual({
      code: 0,
      out: 'id   name          due\n1    Two\\x0alines\n200                1970-01-01T00:00:00.000Z\n',
      err: 'careful',
    })
  })
})

describe('what a command throws', () => {
  it.each([
    [new UsageError('Not on Sundays'), 2, 'Not on Sundays\n\nUsage: dunder run go'],
    [new NotFoundError('No such invoice'), 1, 'No such invoice'],
    [new ValidationError({ email: ['is taken'] }), 1, 'The input is not valid\n  email: is taken'],
    ['a string', 1, 'go failed: a string'],
  ])('goes to stderr (%#)', async (error, code, err) => {
    expect(await runOf(throwing(error))).toEqual({ code, out: '', err })
  })

  it('is shown with its stack and its cause when it is unexpected', async () => {
    const { code, err } = await runOf(throwing(new Error('outer', { cause: new Error('inner') })))
    expect(code).toBe(1)
    expect(err).toMatch(/^go failed: Error: outer\n +at [\s\S]*\nCaused by Error: inner/)
  })

  it("goes to the app's own log instead, which may redact it", async () => {
    const [log, error] = [vi.fn(), new Error('secret')]
    const { err } = await runOf(throwing(error), { log })
    expect(err).toBe("go failed. The app's log has the cause.")
    expect(log.mock.calls).toEqual([['go failed', error]])
  })
})

describe('guards', () => {
  it('run in the order global, group, enter(), and each adds to the context', async () => {
    const step =
      (name) =>
      ({ context }) => ({ way: [...(context.way ?? []), name] })
    class Chores extends Command {
      enter = step('enter')
      go({ context }) {
        return context.way
      }
    }
    const { data } = commandsOf((cli) => {
      cli.group('a', (group) => group.command('go', [Chores, 'go']))
      cli.group('a', (group) => group.guard(step('group')))
      cli.group('b', (group) => group.guard(() => false))
      cli.guard(step('global'))
      cli.command('bare', ({ context }) => context.way)
    })
    expect(await data('a go')).toEqual(['global', 'group', 'enter'])
    expect(await data('bare')).toEqual(['global'])
  })

  const guarded = (result) =>
    commandsOf((cli) => {
      cli.guard(async function onlyStaff() {
        return result
      })
      cli.command('go', () => 'ran')
    })

  it.each([undefined, true, 0])('let the command run on %o', async (result) => {
    expect(await guarded(result).run('go')).toEqual({ code: 0, out: 'ran', err: '' })
  })

  it('stop it with false, or with an exit code', async () => {
    expect(await guarded(false).refusal('go')).toBe(
      '1 "go" was refused by routes/cli.routes.ts onlyStaff().',
    )
    expect(await guarded(77).refusal('go')).toBe('77 ')
  })

  it.each([null, 'no', new Error('no'), new Response()])(
    'stop it with what is not understood (%#)',
    async (result) => {
      expect(await guarded(result).refusal('go')).toMatch(/^1 .*must return a plain object/)
    },
  )

  it('are not run for help or for a usage error', async () => {
    expect((await guarded(77).run('go --help')).code).toBe(0)
    expect((await guarded(77).run('go --nope')).code).toBe(2)
  })
})

describe('services', () => {
  it('last one run, and are disposed of before it ends, also when it fails', async () => {
    const events = []
    const Db = token('Db')
    const dispose = async (name) => {
      await new Promise((resolve) => setTimeout(resolve, 5))
      events.push(`close ${name}`)
    }
    const factory = ({ env }) => events.push(`open ${env.NAME}`) && env.NAME
    const services = createServices().bind(Db, { factory, dispose })
    const { run } = commandsOf(
      (cli) => {
        cli.guard(({ inject }) => void inject(Db))
        cli.command('go', ({ inject }) => inject(Db))
        cli.command('fail', throwing(new Error('no')))
      },
      { services },
    )
    expect((await run('go', { NAME: 'a' })).out).toBe('a')
    expect(events).toEqual(['open a', 'close a'])
    expect((await run('fail', { NAME: 'b' })).code).toBe(1)
    expect(events.slice(2)).toEqual(['open b', 'close b'])
  })

  it('include the app, and say that there is no request', async () => {
    const options = { services: createServices() }
    const asked = await runOf(
      async ({ inject }) => `${(await inject(CurrentApp).request('/')).status}`,
      options,
    )
    expect(asked.out).toBe('404')
    const { code, err } = await runOf(({ inject }) => inject(CurrentRequest), options)
    expect(code).toBe(1)
    expect(err).toContain('"go" is a command, so there is no request.')
  })
})

describe('runCommand', () => {
  it('refuses what is not an app', async () => {
    await expect(runCommand({}, 'go')).rejects.toThrow('Expected the app that createApp() returned')
  })
})

describe('schedule', () => {
  const ran = []
  const { app, run } = commandsOf((cli) => {
    cli.command(
      'note/{text}',
      ({ params, cron, env }) => void ran.push([params.text, cron, env.SHOP]),
    )
    cli.command('fail', () => 3)
  })
  const scheduled = schedule(app, {
    '0 6 * * *': 'note "a b"',
    '0 7 * * *': ['fail', 'nope', 'note last'],
  })
  const fire = (cron) => {
    ran.length = 0
    return scheduled.scheduled({ cron, scheduledTime: 1000 }, { SHOP: 'shop' })
  }

  it('runs the command of the trigger, with its bindings, on the same app', async () => {
    await fire('0 6 * * *')
    expect(ran).toEqual([['a b', { expression: '0 6 * * *', time: new Date(1000) }, 'shop']])
    expect((await run('note x', {})).code).toBe(0)
    expect(ran[1]).toEqual(['x', undefined, undefined])
    expect(scheduled).toBe(app)
  })

  it('runs every command of a list, and then fails the trigger if any failed', async () => {
    const quiet = vi.spyOn(console, 'error').mockImplementation(() => {})
    onTestFinished(() => quiet.mockRestore())
    await expect(fire('0 7 * * *')).rejects.toThrow(
      '"fail" ended with exit code 3; "nope" ended with exit code 2',
    )
    expect(ran.map(([text]) => text)).toEqual(['last'])
  })

  it('fails a trigger that has no command', async () => {
    await expect(fire('* * * * *')).rejects.toThrow('No command is scheduled for "* * * * *"')
    expect(() => schedule(app, { '0 8 * * *': ' ' })).toThrow(
      'The cron "0 8 * * *" has an empty command line',
    )
  })
})
