import { Command } from 'dunder/command'
import { describe, expect, it } from 'vitest'
import { commandsOf } from './commands-of.ts'

class Invoices extends Command {
  static about = {
    name: 'Invoice chores',
    description: 'Chase what is owed',
    help: 'Amounts are in cents.',
  }
  static input = {
    overdue: {
      description: 'List overdue invoices',
      options: {
        days: { type: 'int', short: 'd', default: 30, description: 'How late' },
        format: { choices: ['csv', 'json'], required: true },
        dryRun: { type: 'boolean', description: 'Change nothing' },
      },
    },
  }

  constructor(frame) {
    super(frame)
    throw new Error('Help must not make an instance')
  }

  overdue() {}
  show() {}
}

const { run, refusal } = commandsOf((cli) => {
  const rules = {
    description: 'Update the schema',
    usage: ['make migrate', 'make up'],
    help: (page) => page.toUpperCase(),
  }
  cli.command('migrate', rules, () => {})
  cli.group('invoices', (group) => {
    group.command('overdue/limit/(:?int)', [Invoices, 'overdue'])
    group.command('show/{id:int}', { description: 'Show one' }, [Invoices, 'show'])
  })
})

describe('help', () => {
  it.each(['', '--help', '-h'])('lists everything for %j', async (line) => {
    expect(await run(line)).toEqual({
      code: 0,
      err: '',
      out: `Usage: dunder run <group> <command> [arguments] [options]

Commands:
  migrate                  Update the schema
  invoices                 Chase what is owed
    overdue [limit=<int>]  List overdue invoices
    show <id:int>          Show one

Add --help to a group or a command for more.`,
    })
  })

  it('describes a group by its class', async () => {
    expect((await run('invoices --help')).out).toBe(`Invoice chores
Chase what is owed

Usage: dunder run invoices <command> [arguments] [options]

Commands:
  overdue [limit=<int>]  List overdue invoices
  show <id:int>          Show one

Amounts are in cents.`)
  })

  it('describes a command, whatever else is on the line', async () => {
    expect((await run('invoices overdue --nope -h')).out).toBe(`List overdue invoices

Usage: dunder run invoices overdue [limit=<int>] --format <csv|json> [options]

Options:
  -d, --days <int>         How late (default: 30)
      --format <csv|json>  (required)
      --dry-run            Change nothing
  -h, --help               Show this help`)
  })

  it('can be given other usage lines, and be rewritten', async () => {
    expect((await run('migrate -h')).out).toContain(
      'UPDATE THE SCHEMA\n\nUSAGE: MAKE MIGRATE\n       MAKE UP\n',
    )
  })

  it('says when an app has no commands', async () => {
    expect((await commandsOf(() => {}).run('')).out).toBe(
      'This app has no commands. Declare them in routes/cli.routes.ts.',
    )
  })
})

describe('a line that names no command', () => {
  it.each([
    ['invocies overdue', 'There is no group or command "invocies". Did you mean "invoices"?'],
    ['mig', 'There is no group or command "mig". Did you mean "migrate"?'],
    ['overdue', 'There is no group or command "overdue". Did you mean "invoices overdue"?'],
    ['constructor', 'There is no group or command "constructor".'],
    ['invoices shwo 1', '"invoices" has no command "shwo". Did you mean "show"?'],
    ['invoices Overdue --help', '"invoices" has no command "Overdue". Did you mean "overdue"?'],
    ['invoices', 'Name a command after "invoices".'],
    ['invoices -d 3 overdue', 'Name a command after "invoices", before any option.'],
  ])('is refused with exit code 2: %s', async (line, message) => {
    expect(await refusal(line)).toBe(`2 ${message}`)
  })

  it('is followed by what could be typed', async () => {
    expect((await run('invoices nope')).err).toContain('\n  show <id:int>          Show one')
  })
})
