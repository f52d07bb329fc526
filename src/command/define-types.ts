import type { Empty } from '../core/scope-types.ts'
import type { PatternArgs, PatternParams } from '../match/patterns/types.ts'
import type { AnyClass, ReferenceTo } from '../routing/declared/reference-types.ts'
import type { Router } from '../routing/declared/router-types.ts'
import type { Command } from './command.ts'
import type { About, CommandInput, CommandRules } from './types.ts'

/** The classes of `app/commands/` and of the modules' `commands/`, by name. `routes.gen.ts` fills it in. */
// biome-ignore lint/suspicious/noEmptyInterface: routes.gen.ts augments it
export interface Commands {}

type Reference = ReferenceTo<Commands, Command>

/** A function, `'Class::method'`, or a class in hand with the name of one of its methods. */
type Target<Input> = ((input: Input) => unknown) | Reference | readonly [AnyClass, string]

type InputAt<Text extends string, Rules, Added> = CommandInput<
  Rules,
  PatternParams<Text>,
  PatternArgs<Text>,
  Added
>

/** Declares the commands of one group. `Shared` holds the group's options, `Added` what guards add. */
export interface CommandGroup<Added = Empty, Shared = Empty> {
  /** Declares a command. The pattern is its name, and then its arguments: `list/limit/(:int)`. */
  command<const Text extends string>(
    pattern: Text,
    handler: Target<InputAt<Text, Shared, Added>>,
  ): void
  command<const Text extends string, const Rules extends CommandRules>(
    pattern: Text,
    rules: Rules,
    handler: Target<InputAt<Text, Shared & Rules, Added>>,
  ): void

  /**
   * Runs before each command declared here. Return nothing, `true` or 0 to go on, an object to add
   * it to the context, or `false` or another exit code to stop.
   */
  guard(guard: Target<InputAt<string, Shared, Partial<Added>>>): void
}

/**
 * Declares an app's commands. Its own `command` has no group, and its own `guard` is global.
 * To type `context`, annotate it with what the guards add: `Cli<{ operator: string }>`.
 */
export interface Cli<Added = Empty> extends CommandGroup<Added>, Pick<Router, 'placeholder'> {
  /** Declares commands under one first word. A group can be opened more than once. */
  group(name: string, define: (group: CommandGroup<Added>) => unknown): void
  group<const Rules extends CommandRules>(
    name: string,
    rules: Rules,
    define: (group: CommandGroup<Added, Omit<Rules, keyof About>>) => unknown,
  ): void
}

export type Definition<Added = Empty> = (cli: Cli<Added>) => unknown
