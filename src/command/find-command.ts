import { didYouMean } from '../primitives/nearest-name.ts'
import type { LoadedCommand } from './load-command.ts'
import { type Arguments, keyOf, readArguments } from './read-arguments.ts'
import { isOption, readOptions } from './read-options.ts'
import type { CommandTable, Declaration, DeclaredGroup } from './table.ts'
import { quoted } from './text.ts'
import { UsageError } from './usage-error.ts'

/** How far a command line's first words lead. */
interface Named {
  group: DeclaredGroup
  /** The patterns of the name that was typed; none, if there is no such command. */
  declarations: Declaration[]
  /** The words from that name on. */
  words: readonly string[]
}

export interface Match extends Arguments {
  command: LoadedCommand
  options: Record<string, unknown>
}

export function findNamed(table: CommandTable, typed: readonly string[]): Named {
  const group = table.groups.get(typed[0] ?? '') ?? table.top
  const words = typed.slice(group.name ? 1 : 0)
  const name = keyOf(words[0] ?? '')
  const declarations = group.commands.filter(({ signature }) => signature.name === name)
  return { group, declarations, words }
}

/** Says why the words name no command. */
export function unknownCommand({ group, words: [word] }: Named, table: CommandTable): UsageError {
  const code = 'command_unknown'
  if (word === undefined || isOption(word)) {
    const place = group.name ? ` after "${group.name}"` : ''
    return new UsageError(`Name a command${place}${word ? ', before any option' : ''}.`, { code })
  }
  const name = keyOf(word)
  const names = group.commands.map(({ signature }) => signature.name)
  const elsewhere = [...table.groups.values()]
    .flatMap(({ commands }) => commands)
    .find(({ signature }) => signature.name === name)
  const hint = elsewhere
    ? didYouMean(elsewhere.title, [elsewhere.title])
    : didYouMean(name, group.name ? names : [...table.groups.keys(), ...names])
  const subject = group.name ? `"${group.name}" has no command` : 'There is no group or command'
  return new UsageError(`${subject} ${quoted(name)}.${hint}`, { code })
}

/** The first form that takes the words. As in URLs, one with more literal words is tried sooner. */
export function matchForms(forms: LoadedCommand[], words: readonly string[]): Match {
  const keysOf = ({ signature }: LoadedCommand): string[] =>
    signature.parts.flatMap(({ key, value }) => (value?.isOptional ? [] : (key ?? [])))
  const typed = new Set(words.map(keyOf))
  // A form whose literal words are not all there cannot match, and its complaint would help least.
  const rank = (form: LoadedCommand): number =>
    keysOf(form).every((key) => typed.has(key)) ? keysOf(form).length : -1
  const usageErrors: unknown[] = []
  for (const command of forms.toSorted((a, b) => rank(b) - rank(a))) {
    try {
      const { options, others } = readOptions(command.options, words)
      return { command, options, ...readArguments(command.signature, others) }
    } catch (error) {
      if (!(error instanceof UsageError)) throw error
      usageErrors.push(error)
    }
  }
  throw usageErrors[0]
}
