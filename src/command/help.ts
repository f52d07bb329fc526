import { type LoadedCommand, loadCommands } from './load-command.ts'
import { type Option, valueLabel } from './options.ts'
import { synopsis } from './signature.ts'
import type { CommandTable, DeclaredGroup } from './table.ts'
import { columns } from './text.ts'
import type { About } from './types.ts'

const program = 'dunder run'

/** The page that lists every group and command. */
export async function overviewHelp(table: CommandTable): Promise<string> {
  const groups = await Promise.all(
    [table.top, ...table.groups.values()].map((group) => describe(group, table)),
  )
  const rows = groups.flatMap(({ name, about, commands }) =>
    name
      ? [[name, about.description ?? ''], ...commandRows(commands, about, '  ')]
      : commandRows(commands, {}),
  )
  if (!rows.length) return 'This app has no commands. Declare them in routes/cli.routes.ts.'
  return page(
    {},
    [`${program} <group> <command> [arguments] [options]`],
    [list('Commands', rows), 'Add --help to a group or a command for more.'],
  )
}

export async function groupHelp(group: DeclaredGroup, table: CommandTable): Promise<string> {
  const { about, commands } = await describe(group, table)
  const usage = `${program} ${group.name} <command> [arguments] [options]`
  return page(about, [usage], [list('Commands', commandRows(commands, about))])
}

/** The page of one name, which may stand for several patterns. */
export function commandHelp(forms: LoadedCommand[]): string {
  const options = new Map(forms.flatMap((form) => form.options).map((each) => [each.flag, each]))
  const rows = [...[...options.values()].map(optionRow), ['-h, --help', 'Show this help']]
  return page(aboutForms(forms), forms.map(usageLine), [list('Options', rows)])
}

/** What follows the message of a `UsageError`. */
export function commandUsage(forms: LoadedCommand[]): string {
  return usageBlock(aboutForms(forms), forms.map(usageLine))
}

/** A group that says nothing of itself is described by its class, if it has just one. */
async function describe(
  group: DeclaredGroup,
  table: CommandTable,
): Promise<{ name: string; about: About; commands: LoadedCommand[] }> {
  const commands = await loadCommands(group.commands, table)
  const [only, second] = new Set(commands.flatMap(({ classAbout }) => classAbout ?? []))
  return { name: group.name, about: { ...(!second && only), ...group.rules }, commands }
}

/** A command that has no description is described by its class. */
function aboutCommand({ rules, classAbout }: LoadedCommand): About {
  return rules.description ? rules : { ...classAbout, ...rules }
}

function aboutForms(forms: LoadedCommand[]): About {
  return Object.assign({}, ...forms.map(aboutCommand).reverse())
}

function commandRows(commands: LoadedCommand[], group: About, indent = ''): string[][] {
  return commands.map((command) => {
    const { description = '' } = aboutCommand(command)
    // One class may describe both, and once is enough.
    return [
      indent + synopsis(command.signature),
      description === group.description ? '' : description,
    ]
  })
}

function usageLine({ group, signature, options }: LoadedCommand): string {
  const required = options.filter((option) => option.required).map(optionUsage)
  const others = required.length < options.length ? '[options]' : ''
  return [program, group.name, synopsis(signature), ...required, others].filter(Boolean).join(' ')
}

function optionUsage(option: Option): string {
  return option.type === 'boolean' ? option.flag : `${option.flag} ${valueLabel(option)}`
}

function optionRow(option: Option): string[] {
  const notes = [
    option.required && 'required',
    option.multiple && 'repeatable',
    option.default !== undefined && `default: ${option.default}`,
  ].filter(Boolean)
  return [
    `${option.short ? `-${option.short},` : '   '} ${optionUsage(option)}`,
    `${option.description ?? ''}${notes.length ? ` (${notes.join(', ')})` : ''}`.trim(),
  ]
}

function page(about: About, usage: string[], sections: string[]): string {
  const { name, description, help } = about
  const head = [name, description].filter(Boolean).join('\n')
  const generated = [head, usageBlock(about, usage), ...sections].filter(Boolean).join('\n\n')
  if (typeof help === 'function') return help(generated)
  return help ? `${generated}\n\n${help}` : generated
}

function usageBlock({ usage }: About, generated: string[]): string {
  return `Usage: ${[usage ?? generated].flat().join('\n       ')}`
}

function list(heading: string, rows: string[][]): string {
  return [`${heading}:`, ...columns(rows)].join('\n  ')
}
