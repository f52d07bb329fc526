import { existsSync } from 'node:fs'
import type { ControllerClass } from '../../app/controller.ts'
import { declareMarks, type MarkedRouter } from '../../routing/decorators.ts'
import { scanNamed } from '../build/app-files.ts'
import { build, writeIfChanged } from '../build/build.ts'
import { indent, quote } from '../build/section.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { loadSource } from '../load-module.ts'
import { projectOptions, readProject } from '../project.ts'

const command: Command = {
  arguments: '[file]',
  description: 'Write the routes of decorated controllers as method calls',
  options: { force: { description: 'Replace the file if it exists' }, ...projectOptions },
  async run(options, [file, extra]) {
    if (extra) throw new Failure('Name one file, or none to print the routes.', 2)
    if (file && existsSync(file) && !options.force)
      throw new Failure(`${file} exists. Add --force to replace it.`)
    const project = readProject(options)
    build(project)
    const calls = recordCalls(await loadControllers(scanNamed(project, 'controllers')))
    if (!calls.length) throw new Failure('No class in app/controllers/ has a @Route.')
    const source = [
      "import { defineRoutes } from 'dunder/routing'",
      '',
      'export default defineRoutes((router) => {',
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
          .join(', ')})`,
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
