import { watchFile } from 'node:fs'
import { devVars, devVarsFile } from '../dev-vars.ts'
import type { Runtime } from '../runtimes.ts'

/** Reads `.dev.vars` now and whenever it changes. Returns a function that gives its last good variables. */
export function watchVariables(
  runtime: Runtime,
  onChange: () => void,
): () => Record<string, string> {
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
  return () => variables
}
