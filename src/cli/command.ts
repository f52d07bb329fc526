/** A `--name` on the command line. */
export interface Option {
  /** What the help calls its value, such as `<dir>`. Without one it is a switch. */
  value?: string
  description: string
}

export type OptionValues = Record<string, string | boolean | undefined>

/** One verb of the `dunder` tool. Its help is made from these fields. */
export interface Command {
  /** What follows the verb, for the help: `[METHOD URL]`. */
  arguments?: string
  description: string
  options: Record<string, Option>
  /** Whether it is handed every word that is not one of its own options, instead of refusing them. */
  passesThrough?: boolean
  /** Resolves to the exit code, or to nothing for 0. */
  run(options: OptionValues, args: string[]): Promise<number | undefined>
}
