#!/usr/bin/env node
import { parseArgs } from 'node:util'
import { columns } from '../command/text.ts'
import type { Command, OptionValues } from './command.ts'
import { Failure } from './failure.ts'
import { ownPackage } from './own-package.ts'

const commands: Record<string, () => Promise<{ default: Command }>> = {
  new: () => import('./commands/new.ts'),
  add: () => import('./commands/add.ts'),
  build: () => import('./commands/build.ts'),
  bundle: () => import('./commands/bundle.ts'),
  check: () => import('./commands/check.ts'),
  dev: () => import('./commands/dev.ts'),
  run: () => import('./commands/run.ts'),
  openapi: () => import('./commands/openapi.ts'),
  export: () => import('./commands/export.ts'),
  routes: () => import('./commands/routes.ts'),
}

async function main([name = '--help', ...words]: string[]): Promise<number | undefined> {
  if (name === '--help' || name === '-h') return print(await overview())
  if (name === '--version' || name === '-v') return print(ownPackage.version)
  const load = Object.hasOwn(commands, name) && commands[name]
  if (!load) throw new Failure(`There is no command "${name}".\n\n${await overview()}`, 2)

  const command = (await load()).default
  const { options, args } = readWords(name, command, words)
  if (options.help) return print(help(name, command))
  if (options.version) return print(ownPackage.version)
  return command.run(options, args)
}

function readWords(
  name: string,
  command: Command,
  words: string[],
): { options: OptionValues; args: string[] } {
  const types = Object.entries(command.options).map(
    ([option, { value }]) => [option, { type: value ? 'string' : 'boolean' }] as const,
  )
  const options = {
    ...Object.fromEntries(types),
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean', short: 'v' },
  } as const
  // From the first word that is not an option on, the words belong to someone else.
  const ownCount = command.passesThrough
    ? parseArgs({ args: words, options, strict: false, tokens: true }).tokens.find(
        (token) => token.kind !== 'option',
      )?.index
    : undefined
  try {
    const args = words.slice(0, ownCount)
    const { values, positionals } = parseArgs({
      args,
      options,
      allowPositionals: !!command.arguments,
    })
    const passed = words.slice(args.length + (words[args.length] === '--' ? 1 : 0))
    return { options: values, args: [...positionals, ...passed] }
  } catch (error) {
    throw new Failure(`${(error as Error).message}\n\n${help(name, command)}`, 2)
  }
}

async function overview(): Promise<string> {
  const rows = Object.entries(commands).map(
    async ([name, load]): Promise<[string, string]> => [name, (await load()).default.description],
  )
  const list = table(await Promise.all(rows))
  return `Usage: dunder <command> [options]\n\n${list}\n\nEvery command takes --help and --version.`
}

function help(name: string, command: Command): string {
  const rows = Object.entries(command.options).map(
    ([option, { value = '', description }]): [string, string] => [
      `--${option} ${value}`,
      description,
    ],
  )
  const usage = `Usage: dunder ${name} [options] ${command.arguments ?? ''}`.trim()
  return `${usage}\n\n${command.description}\n\n${table(rows)}`
}

function table(rows: string[][]): string {
  return columns(rows)
    .map((line) => `  ${line}`)
    .join('\n')
}

function print(text: string): undefined {
  console.log(text)
}

try {
  process.exitCode = await main(process.argv.slice(2))
} catch (error) {
  if (!(error instanceof Failure)) throw error
  console.error(error.message)
  process.exitCode = error.exitCode
}
