import type { Empty, Scope } from '../core/scope-types.ts'

/** What `--help` says of a command, a group or a class. */
export interface About {
  /** A title for its page. */
  name?: string
  /** One line, also shown in lists. */
  description?: string
  /** In place of the generated usage lines. */
  usage?: string | readonly string[]
  /** Text for the end of the page, or a function that is given the generated page and returns another. */
  help?: string | ((generated: string) => string)
}

/** One `--option`. The key `dryRun` is typed as `--dry-run`. */
export interface OptionRule {
  /** `string` by default. A `boolean` is a switch, which takes no value. */
  type?: keyof OptionTypes | (string & {})
  /** One letter, for `-l`. */
  short?: string
  description?: string
  default?: string | number | boolean
  required?: boolean
  /** Whether it can be repeated. Its value is then a list. */
  multiple?: boolean
  /** The only values it takes. */
  choices?: readonly string[]
}

export type OptionRules = Readonly<Record<string, OptionRule>>

/** What a command takes beside its pattern: the value of `static input.method`, or the argument of `command()`. */
export interface CommandRules extends About {
  options?: OptionRules
}

interface OptionTypes {
  string: string
  boolean: boolean
  int: number
  number: number
}

type OneValue<Rule> = Rule extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Rule extends { type: infer Type }
    ? // Without `as const` a class's rules have lost their literals.
      OptionTypes[Type extends keyof OptionTypes ? Type : keyof OptionTypes]
    : string

type OptionValue<Rule> = Rule extends { multiple: true }
  ? OneValue<Rule>[]
  : Rule extends { type: 'boolean' } | { required: true } | { default: unknown }
    ? OneValue<Rule>
    : OneValue<Rule> | undefined

type OptionsOf<Rules> = Rules extends { options: infer Options }
  ? { readonly [Name in keyof Options]: OptionValue<Options[Name]> }
  : Empty

/** The cron trigger that started a run. */
export interface Cron {
  readonly expression: string
  /** When it was due. */
  readonly time: Date
}

/** What every command, guard and command class can reach of the run in hand. */
export interface CommandScope extends Pick<Scope, 'env' | 'inject' | 'once'> {
  /** The group and the name: `invoices overdue`. */
  readonly command: string
  readonly cron: Cron | undefined
  /** Writes a line to stdout. */
  print(line?: string): void
  /** Writes a line to stderr. */
  warn(line: string): void
  /** Writes rows to stdout in columns, under their keys. */
  table(rows: readonly object[]): void
}

/**
 * The one argument of every command and guard.
 *
 * @example
 * overdue({ options }: CommandInput<typeof Invoices.input.overdue>) { return find(options.days) }
 */
export interface CommandInput<
  Rules = Empty,
  Params = Record<string, unknown>,
  Args = unknown[],
  Context = Empty,
> extends CommandScope {
  /** The named captures of the pattern. */
  readonly params: Params
  /** Its unnamed captures. */
  readonly args: Args
  /** The words that a final `(:root)` took. */
  readonly rest: string[]
  readonly options: OptionsOf<Rules>
  /** What the guards returned. */
  readonly context: Context
}
