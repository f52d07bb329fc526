import type { ControllerClass } from '../core/controller.ts'
import type { AnyTarget, Registry } from '../routing/declared/group.ts'
import { marksOf, ownMarks } from '../routing/declared/marks.ts'
import type { AnyClass } from '../routing/declared/reference-types.ts'
import { findController, loadController } from '../routing/declared/targets.ts'
import type { Commands } from './define-types.ts'

/**
 * Makes every `@Route` of the class a command of this group, and none of them a URL.
 *
 * @example
 * \@Group('blog')
 * export default class Blog extends Command {
 *   \@Route('list/limit/(:int)')
 *   list({ args }: CommandInput) { this.print(`The last ${args[0]} posts`) }
 * }
 */
export function Group(name: string): (Class: unknown, context: ClassDecoratorContext) => void {
  return (_, context) => {
    ownMarks(context).group = name
  }
}

/**
 * Declares the commands of decorated classes: those given, by name or in hand, or else all of
 * `app/commands/` and the modules'. `dunder export --commands` writes the same without loading any.
 *
 * @example
 * // routes/cli.routes.ts
 * export default defineCommands(decoratedCommands())
 */
export function decoratedCommands(
  ...classes: (keyof Commands | AnyClass)[]
): (cli: object) => Promise<void> {
  return async (cli) => {
    const table = cli as Declarations
    const wanted: unknown[] = classes.length ? classes : Object.keys(table.registry.controllers)
    for (const each of wanted) {
      if (typeof each === 'string') {
        const source = findController(each, table.registry)
        if (!source) throw new TypeError(`There is no ${each} in app/commands/`)
        declareMarked(table, markedCommands(await loadController(source), each))
      } else declareMarked(table, markedCommands(each as ControllerClass))
    }
  }
}

interface GroupDeclarations {
  command(pattern: string, target: AnyTarget): void
  guard(target: AnyTarget): void
}

/** What the decorators need of the table of commands. */
interface Declarations extends GroupDeclarations {
  readonly registry: Registry
  group(name: string, define: (group: GroupDeclarations) => unknown): void
}

/** One call that a decorator stands for. Without a pattern it is a guard, and without a group a global one. */
export interface Marked {
  group: string | undefined
  pattern: string | undefined
  target: AnyTarget
}

export function markedCommands(Class: ControllerClass, name?: string): Marked[] {
  const marks = marksOf(Class)
  return (marks?.routes ?? []).flatMap(({ method, pattern, options }): Marked[] => {
    const { group = marks?.group, middleware, aliases = [], ...forHttp } = options
    const target: AnyTarget = name ? `${name}::${method}` : [Class, method]
    const fault = (what: string): TypeError =>
      new TypeError(`The @Route of ${name ?? Class.name}::${method} ${what}`)
    const [stray] = Object.keys(forHttp)
    if (stray) throw fault(`is a command's, so it cannot have "${stray}"`)
    if (middleware === 'global') return [{ group: undefined, pattern: undefined, target }]
    if (group === undefined) throw fault('needs a group. Give it one, or put @Group on the class.')
    if (middleware === 'guard') return [{ group, pattern: undefined, target }]
    if (middleware) throw fault(`takes the middleware 'guard' or 'global', not '${middleware}'`)
    return [pattern, ...aliases].map((each) => ({ group, pattern: each, target }))
  })
}

function declareMarked(table: Declarations, marked: Marked[]): void {
  for (const { group, pattern, target } of marked) {
    if (group === undefined) table.guard(target)
    else if (pattern === undefined) table.group(group, ({ guard }) => guard(target))
    else table.group(group, ({ command }) => command(pattern, target))
  }
}
