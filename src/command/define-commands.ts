import type { Empty } from '../core/scope-types.ts'
import type { Definition } from './define-types.ts'

/** The default export of `routes/cli.routes.ts`. */
export interface DefinedCommands {
  readonly definitions: readonly Definition[]
}

/**
 * Declares the commands of `routes/cli.routes.ts`. Serving a request never runs it.
 *
 * @example
 * export default defineCommands((cli) => {
 *   cli.group('blog', (blog) => {
 *     blog.command('list/limit/(:int)', ({ args, inject }) => inject(Posts).latest(args[0]))
 *   })
 * })
 */
export function defineCommands<Added = Empty>(
  ...definitions: Definition<Added>[]
): DefinedCommands {
  return { definitions: definitions as Definition[] }
}
