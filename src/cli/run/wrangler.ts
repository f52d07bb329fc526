import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { Failure } from '../failure.ts'

/** The part of wrangler's API that is used. It is the project's package, so its types may be absent. */
interface Wrangler {
  unstable_readConfig(
    args: { env: string | undefined },
    options: { hideWarnings: boolean },
  ): { main?: string; configPath?: string }
  unstable_startWorker(options: object): Promise<LocalWorker>
}

export interface LocalWorker {
  fetch(url: string, init: RequestInit): Promise<Pick<Response, 'ok' | 'status' | 'text'>>
  dispose(): Promise<void>
  raw: { on(event: string, listener: (event: never) => void): unknown }
}

/** The project's own wrangler, so that state and bindings are those of its `wrangler dev`. */
export function loadWrangler(): Wrangler {
  const require = createRequire(resolve('package.json'))
  try {
    require.resolve('wrangler')
  } catch {
    throw new Failure(
      'Cannot find wrangler. Try: npm install -D wrangler, or add --runtime deno, bun or node',
    )
  }
  // The explorer would show the local data to any process that finds the port.
  process.env.X_LOCAL_EXPLORER = 'false'
  // Its banner and its list of bindings would be mixed into the command's stdout.
  process.env.WRANGLER_LOG ??= 'warn'
  return require('wrangler') as Wrangler
}
