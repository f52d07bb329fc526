import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Command } from 'dunder/command'
import { build } from 'esbuild'
import { describe, expect, it } from 'vitest'
import { projectOf } from '../support/project.ts'
import { typeCheck } from '../support/types.ts'
import { builtCommands, commandsOf } from './commands-of.ts'

const imports = `import { Command, Group } from 'dunder/command'
import { Route } from 'dunder/routing'`

const decorated = {
  'app/name.ts': "import { token } from 'dunder'; export const Name = token('Name')",
  'app/commands/Users.ts': `${imports}
    @Group('users')
    export default class extends Command {
      async onCreate() { this.way = ['created'] }
      @Route('/', { middleware: 'guard' }) check() { this.way.push('guard') }
      @Route('list/limit/(:int)', { aliases: ['ls/(:int)'] })
      list({ args, context }) { return [...this.way, context.global, this.command, ...args] }
      @Route('ping', { group: 'net' }) ping() { return this.way }
    }`,
  'app/commands/admin/Checks.ts': `${imports}
    export default class { @Route('/', { middleware: 'global' }) all() { return { global: 'global' } } }`,
  'app/modules/news/services.ts': `import { createServices } from 'dunder'
    import { Name } from '../../name.ts'
    export default createServices().bind(Name, { value: 'news' })`,
  'app/modules/news/commands/Archive.ts': `${imports}
    import { Name } from '../../../name.ts'
    export default class extends Command { @Route('name', { group: 'news' }) name() { return [this.inject(Name)] } }`,
}

async function expectTheCommands({ data }) {
  expect(await data('users list limit=50')).toEqual([
    'created',
    'guard',
    'global',
    'users list',
    50,
  ])
  expect(await data('users ls 5')).toEqual(['created', 'guard', 'global', 'users ls', 5])
  expect(await data('net ping')).toEqual(['created'])
  expect(await data('news name')).toEqual(['news'])
}

describe('decorated classes', () => {
  it('are the commands of an app that has no cli.routes.ts', async () => {
    await expectTheCommands(await builtCommands(decorated))
  })

  it('can be exported as method calls that run the same, and load only what they need', async () => {
    const { dunder, root } = projectOf({ 'routes/.keep': '', ...decorated })
    expect(dunder('export', 'routes/cli.routes.ts').stdout).toBe('routes/cli.routes.ts written\n')
    const exported = readFileSync(join(root, 'routes/cli.routes.ts'), 'utf8')
    expect(exported).toContain(
      "  cli.group('news', (group) => {\n    group.command('name', 'news:Archive::name')\n",
    )
    expect(dunder('export', '--commands').stdout).toBe(exported)
    const unused = "throw new Error('loaded'); export default class {}"
    await expectTheCommands(
      await builtCommands({
        ...decorated,
        'routes/cli.routes.ts': exported,
        'app/commands/Unused.ts': unused,
      }),
    )
  })

  it('are never routes, even among the controllers', async () => {
    const { app } = await builtCommands({
      'routes/web.routes.ts':
        "import { decorators, defineRoutes } from 'dunder/routing'; export default defineRoutes(decorators())",
      'app/controllers/Wipe.ts': `${imports}
        @Group('db') class Base { @Route('wipe') wipe() { return 'wiped' } }
        export default class extends Base { @Route('drop') drop() { return 'dropped' } }`,
      'app/controllers/Mixed.ts': `${imports}
        export default class {
          @Route('page') page() { return 'page' }
          @Route('seed', { group: 'db' }) seed() { return 'seeded' }
          @Route('/(:root)', { middleware: 'global' }) refuse() { return false }
        }`,
    })
    const paths = ['/page', '/wipe', '/drop', '/seed', '/db/wipe', '/cli/db/wipe']
    const statuses = await Promise.all(paths.map(async (path) => (await app.request(path)).status))
    expect(statuses).toEqual([200, 404, 404, 404, 404, 404])
  })

  it.each([
    ["@Route('go')", 'needs a group. Give it one, or put @Group on the class.'],
    [
      "@Route('go', { group: 'a', methods: 'POST' })",
      'is a command\'s, so it cannot have "methods"',
    ],
    [
      "@Route('/', { group: 'a', middleware: 'before' })",
      "takes the middleware 'guard' or 'global', not 'before'",
    ],
  ])('cannot have %s', async (mark, message) => {
    const { refusal } = await builtCommands({
      'app/commands/A.ts': `${imports}\nexport default class { ${mark} go() {} }`,
    })
    expect(await refusal('a go')).toBe(
      `1 The command failed: TypeError: The @Route of A::go ${message}`,
    )
  })
})

describe('routes/cli.routes.ts', () => {
  it('must export its commands', async () => {
    const { refusal } = await builtCommands({ 'routes/cli.routes.ts': 'export default {}' })
    expect(await refusal('go')).toContain(
      'routes/cli.routes.ts must default-export defineCommands(…)',
    )
  })

  it.each([
    [['cli.routes.json'], 'routes/cli.routes.json cannot declare commands.'],
    [
      ['cli.routes.js', 'cli.routes.ts'],
      'routes/cli.routes.js and routes/cli.routes.ts both declare the commands.',
    ],
  ])('cannot be %j', (names, message) => {
    const { status, stderr } = projectOf(
      Object.fromEntries(names.map((name) => [`routes/${name}`, ''])),
    ).dunder('build')
    expect([status, stderr.split('\n')[0]]).toEqual([1, message])
  })

  it('puts no engine in the bundle of an app that schedules nothing', async () => {
    const { root } = await builtCommands({
      ...decorated,
      'routes/cli.routes.ts':
        "import { decoratedCommands, defineCommands } from 'dunder/command'; export default defineCommands(decoratedCommands())",
    })
    const bundleOf = async (app) => {
      const contents = `import { createApp } from 'dunder'; import { schedule } from 'dunder/command'
        import routes from './routes.gen.ts'; export default ${app}`
      const stdin = { contents, resolveDir: root }
      return (await build({ stdin, bundle: true, write: false, format: 'esm', target: 'es2022' }))
        .outputFiles[0].text
    }
    expect(await bundleOf('createApp({ routes })')).not.toContain('Did you mean')
    expect(await bundleOf('schedule(createApp({ routes }), {})')).toContain('Did you mean')
  })

  it('is type-checked, in an app that has no HTTP group', () => {
    const { root, dunder } = projectOf({
      'app/commands/Demo.ts': `import { Command, type CommandInput } from 'dunder/command'
        export default class Demo extends Command {
          static input = { hello: { options: { times: { type: 'int', default: 1 } } } } as const
          field = 1
          hello({ options }: CommandInput<typeof Demo.input.hello>) { return options.times satisfies number }
        }`,
      'app/modules/news/commands/Archive.ts': 'export default class { clean() {} }',
      'routes/cli.routes.ts': `import { type Cli, decoratedCommands, defineCommands } from 'dunder/command'
        type Same<A, B> = [A, B] extends [B, A] ? true : false
        export default defineCommands((cli: Cli<{ user: string }>) => {
          cli.command('a', 'Demo::hello')
          cli.guard('news:Archive@clean')
          // @ts-expect-error
          cli.command('b', 'Demo::helo')
          // @ts-expect-error
          cli.command('b', 'Demo::field')
          // @ts-expect-error
          cli.command('b', 'Demo::print')
          // @ts-expect-error
          cli.command('b', 'Archive::clean')
          cli.group('g', { options: { force: { type: 'boolean' } } }, (group) => {
            group.guard(({ options }) => options.force)
            group.command(
              'list/{id:int}/limit/(:?int)',
              { options: { to: {}, tag: { multiple: true }, as: { choices: ['a', 'b'], required: true } } },
              ({ params, args, options, context }) => {
                const got = [params.id, args[0], context.user, options.force, options.to, options.tag, options.as] as const
                true satisfies Same<typeof got, readonly [number, number | undefined, string, boolean, string | undefined, string[], 'a' | 'b']>
                // @ts-expect-error
                options.other
                // @ts-expect-error
                options.to satisfies string
              },
            )
          })
        }, decoratedCommands('Demo'))
        // @ts-expect-error
        decoratedCommands('Nope')`,
    })
    expect(dunder('build').status).toBe(0)
    expect(typeCheck(`${root}/**/*`)).toBe('')
  })
})

it("gives a command's class the members of its argument", async () => {
  class Report extends Command {
    show() {
      const count = () => this.once('count', () => this.env.COUNT)
      this.print(`${count()} rows, by ${this.cron ?? 'hand'}`)
      this.table([{ id: 7 }])
      this.warn('late')
    }
  }
  const { run } = commandsOf((cli) => cli.command('report', [Report, 'show']))
  const { code, out, err } = await run('report', { COUNT: 1 })
  expect([code, out.split('\n'), err]).toEqual([0, ['1 rows, by hand', 'id', '7'], 'late'])
})
