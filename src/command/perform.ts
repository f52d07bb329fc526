import { currentModule } from '../core/services/module.ts'
import { ForbiddenError } from '../http/errors.ts'
import { type Callable, callHook } from '../routing/declared/targets.ts'
import type { Match } from './find-command.ts'
import type { Invocation } from './invocation.ts'
import type { CommandTable } from './table.ts'
import { toJson } from './text.ts'

/** Runs the global guards, the group's, the class's `enter()` and the command. Gives the exit code. */
export async function perform(match: Match, table: CommandTable, run: Invocation): Promise<number> {
  const { command, ...values } = match
  const { callable, group } = command
  Object.assign(run.scope, values)

  const declared = [...new Set([table.top, group])].flatMap(({ guards }) => guards)
  const guards = await Promise.all(declared.map((guard) => table.load(guard)))
  const call = async (step: Callable): Promise<unknown> => {
    const name = step.owner?.module ?? callable.owner?.module
    const services = name ? await table.registry.modules[name]?.services?.load() : undefined
    run.set(currentModule, name ? { name, services: services?.default } : undefined)
    return step.call(run, run.scope)
  }
  for (const guard of [...guards, ...enterHookOf(callable)]) {
    const code = applyGuardResult(await call(guard), guard, run)
    if (code) return code
  }
  return applyCommandResult(await call(callable), callable, run)
}

function enterHookOf({ file, owner }: Callable): Callable[] {
  if (!owner) return []
  const call: Callable['call'] = (run) => callHook(owner.Controller, 'enter', run)
  return [{ label: `${file} enter()`, file, name: 'enter', owner, call }]
}

/** Adds what a guard returned to the context. Gives the exit code that stops the run, or 0. */
function applyGuardResult(result: unknown, { label }: Callable, run: Invocation): number {
  if (result === undefined || result === true) return 0
  if (typeof result === 'number') return checkExitCode(result, label)
  if (result === false) {
    throw new ForbiddenError(`"${run.scope.command}" was refused by ${label}.`, {
      code: 'guard_refused',
    })
  }
  // What is not understood may be meant as a refusal, as a `Response` or an `Error` would be.
  if (!result || Object.getPrototypeOf(result) !== Object.prototype) {
    throw new TypeError(`${label} must return a plain object, a boolean, an exit code or nothing`)
  }
  run.scope.context = { ...run.scope.context, ...result }
  return 0
}

/** Prints what a command returned, if that is output, and gives the exit code. */
function applyCommandResult(result: unknown, { label }: Callable, run: Invocation): number {
  if (typeof result === 'number') return checkExitCode(result, label)
  if (typeof result === 'boolean') return result ? 0 : 1
  if (result instanceof Error) throw result
  if (result !== undefined) run.scope.print(typeof result === 'string' ? result : toJson(result, 2))
  return 0
}

function checkExitCode(code: number, label: string): number {
  if (Number.isInteger(code) && code >= 0 && code <= 255) return code
  throw new RangeError(`${label} returned ${code}. A number is an exit code, from 0 to 255.`)
}
