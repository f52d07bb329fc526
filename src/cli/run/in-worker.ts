import { createHash, randomBytes } from 'node:crypto'
import { Failure } from '../failure.ts'
import { writeEntry } from './entry.ts'
import { type LocalWorker, loadWrangler } from './wrangler.ts'

export interface WorkerOptions {
  env: string | undefined
  persist: string | undefined
}

/**
 * Runs a command on workerd, in a Worker of its own with the bindings and state of `wrangler dev`.
 *
 * Only a request can start work there, so the Worker listens on loopback. It obeys one request, with
 * a secret that is in this process's memory alone: the files on disk hold only its digest.
 */
export async function runInWorker(
  main: string,
  words: string[],
  { env, persist }: WorkerOptions,
): Promise<number> {
  const wrangler = loadWrangler()
  const secret = randomBytes(32).toString('hex')
  const digest = createHash('sha256').update(secret).digest('base64')
  const { promise: ended, resolve: end, reject: fail } = Promise.withResolvers<number>()

  // The exit code comes as the last line of the console, so that no output can be behind it.
  const relay = ({ level, message }: { level: string; message: string }): void => {
    if (message.startsWith(digest)) end(Number(message.slice(digest.length)))
    else if (level === 'error' || level === 'warn') console.error('%s', message)
    else console.log('%s', message)
  }

  let worker: LocalWorker | undefined
  try {
    const config = wrangler.unstable_readConfig({ env }, { hideWarnings: true })
    worker = await wrangler.unstable_startWorker({
      config: config.configPath,
      env,
      entrypoint: writeEntry(main, (specifier) =>
        workerSource(specifier(main), specifier(config.main ?? main), digest),
      ),
      dev: {
        server: { hostname: '127.0.0.1', port: 0, secure: false },
        inspector: false,
        watch: false,
        persist,
        structuredLogsHandler: relay,
      },
    })
    worker.raw.on('buildFailed', () => fail(new Error('It could not be bundled.')))
    worker.raw.on('error', ({ cause }: { cause: unknown }) => fail(cause))
    send(worker, secret, words).catch(fail)
    return await ended
  } catch (error) {
    throw new Failure(`The Worker failed. ${(error as Error).message}`)
  } finally {
    await worker?.dispose()
  }
}

async function send(worker: LocalWorker, secret: string, words: string[]): Promise<void> {
  const response = await worker.fetch('http://localhost/dunder-run', {
    method: 'POST',
    headers: { 'Dunder-Secret': secret },
    body: JSON.stringify(words),
  })
  const text = await response.text()
  if (!response.ok) throw new Error(`${response.status}: ${text}`)
}

/** The Worker has the named exports of the real one, since its bindings may need those classes. */
function workerSource(main: string, configured: string, digest: string): string {
  return `import { runCommand } from 'dunder/command'
import app from ${main}
export * from ${configured}

let isSpent = false

export default {
  async fetch(request, env) {
    const secret = new TextEncoder().encode(request.headers.get('Dunder-Secret') ?? '')
    const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', secret))
    if (isSpent || btoa(String.fromCharCode(...digest)) !== '${digest}') {
      return new Response(null, { status: 403 })
    }
    isSpent = true
    const code = await runCommand(app, await request.json(), { env })
    console.log('${digest}' + code)
    return new Response()
  },
}
`
}
