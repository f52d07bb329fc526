import type { Frame } from '../core/controller.ts'
import type { Env } from '../core/scope-types.ts'
import type { Token } from '../core/services/token.ts'
import type { CommandScope, Cron } from './types.ts'

/**
 * The base of a class in `app/commands/`. One is made for each run. `static about` describes it,
 * and `static input` gives each method's description and options.
 *
 * @example
 * export default class Demo extends Command {
 *   static about = { description: 'Shows that commands work' }
 *   static input = { hello: { options: { message: { short: 'm', default: 'Hello' } } } } as const
 *   hello({ options }: CommandInput<typeof Demo.input.hello>) { this.print(options.message) }
 * }
 */
export abstract class Command implements CommandScope {
  readonly #scope: CommandScope

  constructor(frame: unknown) {
    this.#scope = (frame as Frame).scope as unknown as CommandScope
  }

  get command(): string {
    return this.#scope.command
  }

  get cron(): Cron | undefined {
    return this.#scope.cron
  }

  get env(): Env {
    return this.#scope.env
  }

  inject<Service>(token: Token<Service>): Service {
    return this.#scope.inject(token)
  }

  once<Result>(name: string, work: () => Result): Result {
    return this.#scope.once(name, work)
  }

  print(line?: string): void {
    this.#scope.print(line)
  }

  warn(line: string): void {
    this.#scope.warn(line)
  }

  table(rows: readonly object[]): void {
    this.#scope.table(rows)
  }
}
