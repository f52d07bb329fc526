import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { type Marked, markedCommands } from '../../command/decorators.ts'
import type { ControllerClass } from '../../core/controller.ts'
import { type DeclarationOptions, decoratorRules } from '../../routing/declared/group.ts'
import { declareMarks, type MarkedRouter } from '../../routing/declared/marks.ts'
import { scanNamed } from '../build/app-files.ts'
import { build } from '../build/build.ts'
import { indent, quote } from '../build/section.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { loadSource } from '../load-module.ts'
import { projectOptions, readProject } from '../project.ts'
import { writeIfChanged } from '../write-file.ts'

const forRoutes = {
  folder: 'controllers',
  entry: 'dunder/routing',
  define: 'defineRoutes',
  parameter: 'router',
  record: recordCalls,
}

const forCommands = {
  folder: 'commands',
  entry: 'dunder/command',
  define: 'defineCommands',
  parameter: 'cli',
  record: recordCommands,
}

const command: Command = {
  arguments: '[file]',
  description: 'Write the routes or commands of decorated classes as method calls',
  options: {
    commands: { description: 'Write the commands (the default for a file named cli.routes.ts)' },
    force: { description: 'Replace the file if it exists' },
    ...projectOptions,
  },
  async run(options, [file, extra]) {
    if (extra) throw new Failure('Name one file, or none to print the routes.', 2)
    if (file && existsSync(file) && !options.force)
      throw new Failure(`${file} exists. Add --force to replace it.`)
    const project = readProject(options)
    build(project)
    const { folder, entry, define, parameter, record } =
      options.commands || basename(file ?? '').startsWith('cli.routes.') ? forCommands : forRoutes
    const calls = record(await loadControllers(scanNamed(project, folder)))
    if (!calls.length) throw new Failure(`No class in app/${folder}/ has a @Route.`)
    const source = [
      `import { ${define} } from ${quote(entry)}`,
      '',
      `export default ${define}((${parameter}) => {`,
      ...indent(calls),
      '})\n',
    ].join('\n')
    if (file) writeIfChanged(file, source)
    process.stdout.write(file ? `${file} written\n` : source)
    return undefined
  },
}

export default command

async function loadControllers(files: Map<string, string>): Promise<Map<ControllerClass, string>> {
  const imports = [...files].map(
    ([name, file]) => `export { default as ${quote(name)} } from ${quote(file)}`,
  )
  const classes = await loadSource<Record<string, ControllerClass>>(imports.join('\n'))
  return new Map([...files.keys()].map((name) => [classes[name] as ControllerClass, name]))
}

/** Runs the decorators' own front against a router that only writes down what it is told. */
function recordCalls(names: Map<ControllerClass, string>): string[] {
  const calls: string[] = []
  const code = (value: unknown): string => {
    if (typeof value === 'string') return quote(value)
    if (typeof value === 'function')
      throw new Failure(
        'A @Route has a function among its options, which cannot be written out.\nDeclare that route with a method call.',
      )
    if (typeof value !== 'object' || value instanceof RegExp) return String(value)
    if (!Array.isArray(value)) {
      return `{ ${Object.entries(value ?? {})
        .map(([key, member]) => `${key}: ${code(member)}`)
        .join(', ')} }`
    }
    if (typeof value[0] !== 'function') return `[${value.map(code).join(', ')}]`
    const name = names.get(value[0])
    if (!name)
      throw new Failure(
        `${value[0].name} handles errors, so it must be in app/controllers/ to be referred to.`,
      )
    return quote(`${name}::${value[1]}`)
  }
  const record =
    (method: keyof MarkedRouter) =>
    (...args: unknown[]): void => {
      calls.push(
        `router.${method}(${args
          .map(code)
          .filter((text) => text !== '{  }')
          .join(', ')})${accessNote(args[2])}`,
      )
    }
  const router = {
    capture: record('capture'),
    middleware: record('middleware'),
    after: record('after'),
    onError: record('onError'),
  }
  for (const [Controller, name] of names) declareMarks(router, Controller, name)
  return calls
}

/** A route's guards stay on its class, and are read from there. The note is for whoever reads the file. */
function accessNote(options: unknown): string {
  const rules = (options as DeclarationOptions | undefined)?.[decoratorRules]
  const access = rules?.guards?.map(({ name }) => name).join(', ') || (rules?.public && 'public')
  return access ? ` // From its @Route: ${access}` : ''
}

/** The calls that the decorators of commands stand for, with each group's together. */
function recordCommands(names: Map<ControllerClass, string>): string[] {
  const all = [...names].flatMap(([Class, name]) => markedCommands(Class, name))
  const call = (on: string, { pattern, target }: Marked): string =>
    pattern === undefined
      ? `${on}.guard(${quote(String(target))})`
      : `${on}.command(${quote(pattern)}, ${quote(String(target))})`
  return [...new Set(all.map(({ group }) => group))].flatMap((name) => {
    const own = all.filter(({ group }) => group === name)
    if (name === undefined) return own.map((marked) => call('cli', marked))
    const calls = own.map((marked) => call('group', marked))
    return [`cli.group(${quote(name)}, (group) => {`, ...indent(calls), '})']
  })
}
