import type { AppState } from '../core/contracts.ts'
import type { LazyModule } from '../core/manifest-node.ts'
import { placeholderOf } from '../match/patterns/placeholders.ts'
import type { AnyTarget, Registry } from '../routing/declared/group.ts'
import {
  type Callable,
  checkTarget,
  findController,
  loadTarget,
} from '../routing/declared/targets.ts'
import { decoratedCommands } from './decorators.ts'
import type { DefinedCommands } from './define-commands.ts'
import type { Cli, Definition } from './define-types.ts'
import { checkName, parseSignature, type Signature, wordPlaceholders } from './signature.ts'
import type { CommandRules } from './types.ts'

/** The `commands` member of the manifest. */
interface CommandManifest extends Registry {
  definitions?: LazyModule<DefinedCommands>
}

export interface Declaration {
  /** The group and the name: `invoices overdue`. */
  title: string
  group: DeclaredGroup
  signature: Signature
  rules: CommandRules
  target: AnyTarget
}

export interface DeclaredGroup {
  /** Empty for the top, whose guards are the global ones. */
  name: string
  rules: CommandRules
  guards: AnyTarget[]
  commands: Declaration[]
}

/** The last arguments of a declaration, whose rules are optional. */
type RulesThen<Last> = [Last] | [CommandRules, Last]

/** All that an app has declared. It is the one implementation of `Cli`, which the decorators also call. */
export class CommandTable {
  readonly file: string
  readonly registry: Registry
  readonly top = emptyGroup('')
  readonly groups = new Map<string, DeclaredGroup>()
  readonly #placeholders = wordPlaceholders()
  /** Definitions that are still running. */
  readonly #pending: unknown[] = []

  private constructor(file: string, registry: Registry) {
    this.file = file
    this.registry = registry
  }

  /** Runs an app's definitions to their end. An app without a file of them has its decorated classes. */
  static async of({ routes }: AppState): Promise<CommandTable> {
    const manifest = (routes.commands ?? { controllers: {}, modules: {} }) as CommandManifest
    const source = manifest.definitions
    const table = new CommandTable(source?.file ?? 'app/commands/', manifest)
    for (const define of source ? await loadDefinitions(source) : [decoratedCommands()]) {
      table.#pending.push(define(table as unknown as Cli))
      while (table.#pending.length) await Promise.all(table.#pending.splice(0))
    }
    const hidden = table.top.commands.find(({ title }) => table.groups.has(title))
    if (hidden) throw new TypeError(`"${hidden.title}" is both a group and a command. Rename one.`)
    return table
  }

  command(pattern: string, ...rest: RulesThen<AnyTarget>): void {
    this.#addCommand(this.top, pattern, rest)
  }

  guard(target: AnyTarget): void {
    this.top.guards.push(this.#checkTarget(target))
  }

  group(
    name: string,
    ...rest: RulesThen<(group: Pick<CommandTable, 'command' | 'guard'>) => unknown>
  ): void {
    const [rules, define] = rest.length === 1 ? [{}, rest[0]] : rest
    const group = this.groups.get(name) ?? emptyGroup(checkName(name, `The group '${name}'`))
    this.groups.set(name, group)
    group.rules = mergeRules(group.rules, rules)
    const command = (pattern: string, ...args: RulesThen<AnyTarget>): void =>
      this.#addCommand(group, pattern, args)
    const guard = (target: AnyTarget): void => void group.guards.push(this.#checkTarget(target))
    this.#pending.push(define({ command, guard }))
  }

  placeholder(name: string, ...rest: Parameters<typeof placeholderOf>): void {
    this.#placeholders.set(name, placeholderOf(...rest))
  }

  /** Loads a declared function or method, as an HTTP group loads its own. */
  load(target: AnyTarget): Promise<Callable> {
    return loadTarget(target, this)
  }

  #addCommand(group: DeclaredGroup, pattern: string, rest: RulesThen<AnyTarget>): void {
    const [rules, target] = rest.length === 1 ? [{}, rest[0]] : rest
    const signature = parseSignature(pattern, this.#placeholders)
    const title = `${group.name} ${signature.name}`.trim()
    if (group.commands.some((other) => isSame(other.signature, signature))) {
      throw new TypeError(`"${title}" is declared twice as '${pattern}'. Remove one.`)
    }
    group.commands.push({ title, group, signature, rules, target: this.#checkTarget(target) })
  }

  #checkTarget(target: AnyTarget): AnyTarget {
    if (typeof target === 'string') {
      const className = target.replace(/(?:::|@)[^:@]+$/, '')
      if (className === target || !findController(className, this.registry)) {
        throw new TypeError(`'${target}' does not name a class in app/commands/ and its method`)
      }
    }
    return checkTarget(target, this)
  }
}

/** The later rules win, option by option. */
export function mergeRules(earlier: CommandRules, later: CommandRules): CommandRules {
  return { ...earlier, ...later, options: { ...earlier.options, ...later.options } }
}

function isSame(a: Signature, b: Signature): boolean {
  const bare = ({ pattern }: Signature): string => pattern.text.replace(/^\/|\/$/g, '')
  return a.isOpen === b.isOpen && bare(a) === bare(b)
}

function emptyGroup(name: string): DeclaredGroup {
  return { name, rules: {}, guards: [], commands: [] }
}

async function loadDefinitions({
  file,
  load,
}: LazyModule<DefinedCommands>): Promise<readonly Definition[]> {
  const definitions = (await load()).default?.definitions
  if (!definitions) throw new TypeError(`${file} must default-export defineCommands(…)`)
  return definitions
}
