import { watchFile } from 'node:fs'
import { devVars, devVarsFile } from '../dev-vars.ts'

/** Reads `.dev.vars` now and whenever it changes. Returns a function that gives its last good variables. */
export function watchVariables(onChange: () => void): () => Record<string, string> {
  let variables = devVars()
  watchFile(devVarsFile, { interval: 250, persistent: false }, (now, before) => {
    // It is also called once for a file that was never there.
    if (now.mtimeMs === before.mtimeMs) return
    try {
      variables = devVars()
      onChange()
    } catch (error) {
      console.error(`${(error as Error).message}\n`)
    }
  })
  return () => variables
}
