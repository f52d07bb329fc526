import type { Callable } from '../routing/declared/targets.ts'
import { listOptions, type Option } from './options.ts'
import { type CommandTable, type Declaration, mergeRules } from './table.ts'
import type { About, CommandRules } from './types.ts'

/** A declaration with its class loaded, and with what the class says of it. */
export interface LoadedCommand extends Declaration {
  callable: Callable
  options: Option[]
  /** The `static about` of its class. */
  classAbout: About | undefined
}

interface Statics {
  about?: About
  input?: Record<string, CommandRules>
}

export function loadCommands(
  declarations: Declaration[],
  table: CommandTable,
): Promise<LoadedCommand[]> {
  return Promise.all(
    declarations.map(async (declaration) => {
      const callable = await table.load(declaration.target)
      const { about, input } = (callable.owner?.Controller ?? {}) as Statics
      const rules = mergeRules(input?.[callable.owner?.method ?? ''] ?? {}, declaration.rules)
      const { options = {} } = mergeRules(declaration.group.rules, rules)
      return {
        ...declaration,
        callable,
        rules,
        options: listOptions(options, declaration.title),
        classAbout: about,
      }
    }),
  )
}
