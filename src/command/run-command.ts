import { stateOf } from '../core/app-state.ts'
import { HttpError, ValidationError } from '../http/errors.ts'
import { findNamed, matchForms, unknownCommand } from './find-command.ts'
import { commandHelp, commandUsage, groupHelp, overviewHelp } from './help.ts'
import { Invocation, type RunOptions } from './invocation.ts'
import { loadCommands } from './load-command.ts'
import { perform } from './perform.ts'
import { isOption } from './read-options.ts'
import { splitLine } from './split-line.ts'
import { CommandTable } from './table.ts'
import { UsageError } from './usage-error.ts'

/**
 * Runs one of an app's commands, and gives its exit code once its services are disposed of.
 * Whatever goes wrong is written to stderr, not thrown.
 *
 * @example
 * const lines: string[] = []
 * await runCommand(app, 'blog list limit=5', { env, stdout: (line) => lines.push(line) })
 */
export async function runCommand(
  app: object,
  line: string | readonly string[],
  options: RunOptions = {},
): Promise<number> {
  return runToEnd(new Invocation(stateOf(app), options), line)
}

export async function runToEnd(run: Invocation, line: string | readonly string[]): Promise<number> {
  try {
    return await dispatch(run, typeof line === 'string' ? splitLine(line) : line)
  } catch (error) {
    return reportFailure(error, run)
  } finally {
    await run.end()
  }
}

async function dispatch(run: Invocation, words: readonly string[]): Promise<number> {
  const table = await CommandTable.of(run.app)
  const named = findNamed(table, words)
  const { group, declarations } = named
  const show = (help: string): number => {
    run.scope.print(help)
    return 0
  }

  if (!declarations[0]) {
    const [word] = named.words
    const help = await (group.name ? groupHelp(group, table) : overviewHelp(table))
    if (!words.length || (asksForHelp(words) && word && isOption(word))) return show(help)
    return reportFailure(unknownCommand(named, table), run, help)
  }

  run.scope.command = declarations[0].title
  const forms = await loadCommands(declarations, table)
  if (asksForHelp(words)) return show(commandHelp(forms))
  try {
    return await perform(matchForms(forms, named.words), table, run)
  } catch (error) {
    return reportFailure(error, run, commandUsage(forms))
  }
}

function asksForHelp(words: readonly string[]): boolean {
  const first = words.find((word) => word === '--' || word === '--help' || word === '-h')
  return first !== undefined && first !== '--'
}

/** Tells of a failure on stderr, and gives its exit code. */
function reportFailure(error: unknown, run: Invocation, usage?: string): number {
  if (error instanceof UsageError) {
    run.scope.warn(usage ? `${error.message}\n\n${usage}` : error.message)
    return 2
  }
  if (error instanceof HttpError && error.status < 500) {
    const fields = error instanceof ValidationError ? Object.entries(error.errors) : []
    const details = fields.flatMap(([field, all]) => all.map((message) => `${field}: ${message}`))
    run.scope.warn([error.message, ...details].join('\n  '))
  } else run.log('failed', error)
  return 1
}
