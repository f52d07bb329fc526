import { unwatchFile, watchFile } from 'node:fs'
import { devVars, devVarsFile } from '../dev-vars.ts'
import type { Runtime } from '../runtimes.ts'

interface WatchedVariables {
  /** Those of the last version of the file that could be read. */
  latest(): Record<string, string>
  stop(): void
}

/** Reads `.dev.vars` now and whenever it changes. */
export function watchVariables(runtime: Runtime, onChange: () => void): WatchedVariables {
  // wrangler reads the file itself, but does not watch it.
  const read = runtime === 'workers' ? () => ({}) : devVars
  let variables = read()
  watchFile(devVarsFile, { interval: 250, persistent: false }, (now, before) => {
    // It is also called once for a file that was never there.
    if (now.mtimeMs === before.mtimeMs) return
    try {
      variables = read()
      onChange()
    } catch (error) {
      console.error(`${(error as Error).message}\n`)
    }
  })
  // Deno ignores `persistent`, so the watch must be stopped for the process to end.
  return { latest: () => variables, stop: () => unwatchFile(devVarsFile) }
}
