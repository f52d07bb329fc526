import { logToConsole } from '../core/app-state.ts'
import type { AppState } from '../core/contracts.ts'
import { RequestExchange } from '../core/exchange.ts'
import { RequestScope } from '../core/scope.ts'
import type { HttpRequest } from '../http/request.ts'
import { tableLines } from './text.ts'
import type { CommandScope, Cron } from './types.ts'

/** Where a run gets its bindings and puts its output. */
export interface RunOptions {
  /** The bindings. Without them, the process's variables. */
  env?: object
  /** Takes each piece of output, which has no final line break. `console.log` by default. */
  stdout?: (text: string) => void
  /** `console.error` by default. */
  stderr?: (text: string) => void
}

const noRequest = { method: 'RUN', url: 'command://app/' } as Request

/** The argument of a command and of its guards. Its public type is `CommandInput`. */
class RunScope extends RequestScope implements CommandScope {
  command = ''
  options: Record<string, unknown> = {}
  rest: string[] = []
  readonly cron: Cron | undefined
  // These are fields so that they still work when taken out of the argument by destructuring.
  readonly print: CommandScope['print']
  readonly warn: CommandScope['warn']
  readonly table: CommandScope['table']

  constructor(run: RequestExchange, { stdout, stderr }: RunOptions, cron?: Cron) {
    super(run)
    this.cron = cron
    this.print = (line = '') => void (stdout ?? console.log)(String(line))
    this.warn = (line) => void (stderr ?? console.error)(String(line))
    this.table = (rows) => {
      for (const line of tableLines(rows)) this.print(line)
    }
  }

  override get request(): HttpRequest {
    throw new TypeError(
      `"${this.command}" is a command, so there is no request. Give it a service that needs no CurrentRequest.`,
    )
  }
}

/** One run of a command. It is an exchange, so that services and classes live and end as they do in a request. */
export class Invocation extends RequestExchange {
  override readonly scope: RunScope
  readonly #unfinished: Promise<unknown>[]

  constructor(app: AppState, options: RunOptions, cron?: Cron) {
    const unfinished: Promise<unknown>[] = []
    const waitUntil = (work: Promise<unknown>): void => void unfinished.push(work)
    super(app, noRequest, options.env, { waitUntil } as RequestExchange['execution'])
    this.#unfinished = unfinished
    this.scope = new RunScope(this, options, cron)
  }

  override log(event: string, error?: unknown): void {
    const { command, warn } = this.scope
    const message = `${command || 'The command'} ${event}`
    if (this.app.log === logToConsole) warn(`${message}: ${stackWithCauses(error)}`)
    else {
      // The app's log may redact, so the cause goes nowhere else.
      this.app.log(message, error)
      warn(`${message}. The app's log has the cause.`)
    }
  }

  /** Disposes of the run's services, and waits for that. */
  async end(): Promise<void> {
    this.isAnswered = true
    this.existingHooks?.startAfter()
    while (this.#unfinished.length) await Promise.allSettled(this.#unfinished.splice(0))
  }
}

/** An error's stack, and those of its first few causes. */
function stackWithCauses(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) return String(error)
  const { stack = '', message, cause } = error
  const trace = stack.includes(message) ? stack : `${error}\n${stack}`
  return cause === undefined || depth === 4
    ? trace
    : `${trace}\nCaused by ${stackWithCauses(cause, depth + 1)}`
}
