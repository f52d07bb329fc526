import { stateOf } from '../core/app-state.ts'
import { Invocation } from './invocation.ts'
import { runToEnd } from './run-command.ts'

/** The handler that Workers call for a cron trigger. */
export interface Scheduled {
  scheduled(trigger: { cron: string; scheduledTime: number }, env: object): Promise<void>
}

/**
 * Has Workers cron triggers run commands: one command line, or several in turn, for each expression
 * of wrangler's `triggers.crons`. It returns the same app, which serves as before on every runtime.
 *
 * @example
 * export default schedule(createApp({ routes }), { '0 6 * * *': 'invoices remind --days 30' })
 */
export function schedule<App extends object>(
  app: App,
  crons: Readonly<Record<string, string | readonly string[]>>,
): App & Scheduled {
  const state = stateOf(app)
  const planned = new Map(Object.entries(crons).map(([cron, lines]) => [cron, [lines].flat()]))
  for (const [cron, lines] of planned) {
    if (!lines.length || lines.some((line) => !line.trim())) {
      throw new TypeError(`The cron "${cron}" has an empty command line`)
    }
  }

  const scheduled: Scheduled['scheduled'] = async ({ cron, scheduledTime }, env) => {
    const lines = planned.get(cron)
    if (!lines) {
      throw new Error(
        `No command is scheduled for "${cron}". Spell it in schedule() as in triggers.crons.`,
      )
    }
    const failures: string[] = []
    for (const line of lines) {
      const run = new Invocation(
        state,
        { env },
        { expression: cron, time: new Date(scheduledTime) },
      )
      const code = await runToEnd(run, line)
      if (code) failures.push(`"${run.scope.command || line}" ended with exit code ${code}`)
    }
    // Only a throw makes Cloudflare record the trigger as failed.
    if (failures.length) throw new Error(failures.join('; '))
  }
  return Object.assign(app, { scheduled })
}
