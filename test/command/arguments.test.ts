import { describe, expect, it } from 'vitest'
import { commandsOf } from './commands-of.ts'

describe('arguments', () => {
  const { data, refusal } = commandsOf((cli) => {
    cli.placeholder('period', /\d{4}-Q[1-4]/, { convert: (text) => text.split('-') })
    cli.group('blog', (blog) => {
      for (const pattern of [
        '/list/limit/(:int)',
        'id/(:int)',
        'page/size/{size:int}/from/{from:int}',
        'recent/days/(:?int)',
        'copy/(:path)/to/(:path)',
        'move/(:number)',
        'say/{text}',
        'tag/(:alphabet)/(:root)',
        'report/{period:period}',
        'range/{from:int}-{to:int}',
        'find/(.+)',
        'show/{slug}',
        'show/all',
      ]) {
        blog.command(pattern, ({ params, args, rest }) => [pattern, params, args, rest])
      }
    })
  })

  it.each([
    ['list limit=50', {}, [50]],
    ['list limit 50', {}, [50]],
    ['id=2', {}, [2]],
    ['id 2', {}, [2]],
    ['page from=3 size 10', { size: 10, from: 3 }, []],
    ['recent', {}, [null]],
    ['recent days', {}, [null]],
    ['recent days=', {}, [null]],
    ['recent days=7', {}, [7]],
    ['copy /a/to/b to ../c', {}, ['/a/to/b', '../c']],
    ['move -1.5', {}, [-1.5]],
    ['say "a b/c %2F 100% =é"', { text: 'a b/c %2F 100% =é' }, []],
    ['say -- --help', { text: '--help' }, []],
    ['report 2026-Q3', { period: ['2026', 'Q3'] }, []],
    ['range 3-9', { from: 3, to: 9 }, []],
    ['find a/b%2Fc', {}, ['a/b%2Fc']],
  ])('reads %s', async (line, params, args) => {
    expect((await data(`blog ${line}`)).slice(1)).toEqual([params, args, []])
  })

  it('hands further words to a pattern that ends in (:root)', async () => {
    expect((await data('blog tag news a "b c"')).slice(2)).toEqual([['news'], ['a', 'b c']])
  })

  it('prefers a literal word to a value, whichever was declared first', async () => {
    expect((await data('blog show all'))[0]).toBe('show/all')
    expect((await data('blog show other'))[0]).toBe('show/{slug}')
  })

  it.each([
    ['list', 'Expected limit=<int>.'],
    ['list limt=5', 'Expected limit=<int>, not "limt=5".'],
    ['list limit', 'Expected <int> after "limit".'],
    ['list limit=ten', 'Expected <int> after "limit", not "ten".'],
    ['list limit=1234567890123456', 'Expected <int> after "limit", not "1234567890123456".'],
    ['list limit=1 limit=2', '"limit=2" is one argument too many.'],
    ['recent dyas=2', '"dyas=2" is one argument too many. Did you mean "days"?'],
    ['say ""', 'Expected <text> after "say".'],
    ['show', 'Expected <slug> after "show".'],
    ['say "open', 'A " is never closed.'],
    ['id \u001b[2J', 'Expected <int> after "id", not "\\x1b[2J".'],
    [`id ${'x'.repeat(61)}`, `Expected <int> after "id", not "${'x'.repeat(60)}…".`],
  ])('refuses %j with exit code 2', async (line, message) => {
    expect(await refusal(`blog ${line}`)).toBe(`2 ${message}`)
  })
})

describe('options', () => {
  const options = {
    message: { short: 'm', default: 'Hello' },
    limit: { type: 'int', short: 'l' },
    shift: { type: 'number' },
    dryRun: { type: 'boolean', short: 'n' },
    color: { type: 'boolean', default: true },
    tag: { short: 't', multiple: true },
    format: { choices: ['csv', 'json'] },
  }
  const { data, refusal } = commandsOf((cli) => {
    cli.command('go/{to?}', { options }, ({ options, params }) => ({ ...options, ...params }))
    cli.group('db', { options: { url: { required: true } } }, (db) => {
      db.command('ping', { options: { times: { type: 'int' } } }, ({ options }) => options)
    })
  })
  const defaults = { message: 'Hello', dryRun: false, color: true, tag: [] }

  it.each([
    ['', {}],
    ['--message="Two words"', { message: 'Two words' }],
    ['--message a=b', { message: 'a=b' }],
    ['--message=--x', { message: '--x' }],
    ['--message=', { message: '' }],
    ['-m hi', { message: 'hi' }],
    ['-m=hi', { message: 'hi' }],
    ['-nl5', { dryRun: true, limit: 5 }],
    ['--limit 0', { limit: 0 }],
    ['--shift -2.5', { shift: -2.5 }],
    ['--dry-run home', { dryRun: true, to: 'home' }],
    ['-l 5 home --no-color', { limit: 5, to: 'home', color: false }],
    ['--color=false', { color: false }],
    ['-t a --tag b', { tag: ['a', 'b'] }],
    ['--format csv', { format: 'csv' }],
    ['-- -n', { to: '-n' }],
  ])('reads %j', async (line, values) => {
    expect(await data(`go ${line}`)).toEqual({ ...defaults, ...values })
  })

  it.each([
    ['--mesage=x', 'There is no option "--mesage". Did you mean "--message"?'],
    ['-nz', 'There is no option "-z".'],
    ['-z', 'There is no option "-z".'],
    ['--__proto__=x', 'There is no option "--__proto__".'],
    ['--limit', '--limit needs a value: --limit=<int>'],
    ['--message --dry-run', '--message needs a value: --message=<string>'],
    ['--limit=1.5', 'Expected <int> for --limit, not "1.5".'],
    ['--dry-run=maybe', 'Expected true or false for --dry-run, not "maybe".'],
    ['--format xml', 'Expected <csv|json> for --format, not "xml".'],
    ['-l 1 -l 2', '--limit takes one value, and was given several.'],
    [
      '--runtime bun',
      'There is no option "--runtime". The options of dunder run itself go before the command.',
    ],
  ])('refuses %j with exit code 2', async (line, message) => {
    expect(await refusal(`go ${line}`)).toBe(`2 ${message}`)
  })

  it("adds a group's options to each of its commands", async () => {
    expect(await data('db ping --times 2 --url x')).toEqual({ url: 'x', times: 2 })
    expect(await refusal('db ping')).toBe('2 --url is required.')
  })
})

describe('a mistake in the declarations', () => {
  const withOption = (rules) => (cli) => cli.command('go', { options: rules }, () => {})

  it.each([
    [(cli) => cli.command('(:int)', () => {}), "The command '(:int)' must start with a name"],
    [(cli) => cli.group('a b', () => {}), "The group 'a b' must start with a name"],
    [(cli) => cli.command('go/(:nope)', () => {}), 'there is no placeholder "nope"'],
    [(cli) => cli.command('go/(.+)/on', () => {}), 'can match a slash must come last'],
    [(cli) => cli.command('go', 'Gone::run'), "'Gone::run' does not name a class in app/commands/"],
    [(cli) => cli.command('go', undefined), 'A handler is a function'],
    [(cli) => ['go', '/go'].map((text) => cli.command(text, () => {})), '"go" is declared twice'],
    [
      (cli) => [cli.command('go', () => {}), cli.group('go', () => {})],
      'both a group and a command',
    ],
    [withOption({ host: { short: 'h' } }), 'The option host of "go" cannot be -h, which is taken'],
    [withOption({ a: { short: 'ab' } }), 'needs one letter as its short'],
    [withOption({ '--a': {} }), 'needs a name of letters'],
    [withOption({ a: { type: 'date' } }), 'is one of string, boolean, int, number, not date'],
    [withOption({ a: { type: 'int', choices: ['1'] } }), 'has choices, so it must be a string'],
  ])('is named, with exit code 1 (%#)', async (define, message) => {
    const refusal = await commandsOf(define).refusal('go')
    expect(refusal).toMatch(/^1 /)
    expect(refusal).toContain(message)
  })
})
