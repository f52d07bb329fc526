import { createHash, randomBytes } from 'node:crypto'
import { Failure } from '../failure.ts'
import { wranglerBuildCommand } from '../runtimes.ts'
import { writeEntry } from './entry.ts'
import { sourcePlaces } from './source-places.ts'
import { readFrame, secretHeader, workerSource } from './worker-source.ts'
import { type LocalWorker, loadWrangler } from './wrangler.ts'

interface WorkerOptions {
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
  let end!: (code: number) => void
  let fail!: (reason: unknown) => void
  const ended = new Promise<number>((resolve, reject) => {
    end = resolve
    fail = reject
  })

  let worker: LocalWorker | undefined
  try {
    const config = wrangler.unstable_readConfig({ env }, { hideWarnings: true })
    // The bundle has a copy of the app of its own, so the command takes the source instead.
    const isBundled = wranglerBuildCommand() === 'bundle'
    const configuredMain = (!isBundled && config.main) || main
    worker = await wrangler.unstable_startWorker({
      config: config.configPath,
      env,
      entrypoint: writeEntry(main, (specifier) =>
        workerSource(specifier(main), specifier(configuredMain), digest),
      ),
      build: isBundled
        ? { bundle: true, findAdditionalModules: false, custom: { command: '' } }
        : {},
      dev: {
        server: { hostname: '127.0.0.1', port: 0, secure: false },
        inspector: false,
        watch: false,
        persist,
        structuredLogsHandler: relay(digest, end),
      },
    })
    worker.raw.on('buildFailed', () => fail(new Error('It could not be bundled.')))
    worker.raw.on('error', ({ cause }: { cause: unknown }) => fail(cause))
    send(worker, secret, words).catch(fail)
    return await ended
  } catch (error) {
    throw new Failure(`The Worker failed. ${reasonOf(error as Error)}`)
  } finally {
    // For a Worker that never started, this repeats the error that was just reported.
    await worker?.dispose().catch(() => {})
  }
}

/** Passes the Worker's console on to this process's, until the exit code comes. */
function relay(
  digest: string,
  end: (code: number) => void,
): (log: { level: string; message: string }) => void {
  const withSources = sourcePlaces()
  // A reader that has had enough, as `head` has, must not stop a command halfway.
  process.stdout.on('error', () => {})
  return ({ level, message }) => {
    const stream = level === 'error' || level === 'warn' ? 'stderr' : 'stdout'
    const [kind, value] = readFrame(message, digest) ?? [stream, message]
    if (kind === 'exit') end(Number(value))
    else if (kind === 'stdout') process.stdout.write(`${value}\n`)
    else process.stderr.write(`${withSources(`${value}`)}\n`)
  }
}

function reasonOf(error: Error & { code?: string; location?: { file?: string } }): string {
  // workerd has told why it could not start, and wrangler's account would blame its binary.
  if (error.code === 'ERR_RUNTIME_FAILURE') return 'It could not start.'
  return error.location?.file ? `${error.location.file}: ${error.message}` : error.message
}

async function send(worker: LocalWorker, secret: string, words: string[]): Promise<void> {
  const response = await worker.fetch('http://localhost/dunder-run', {
    method: 'POST',
    headers: { [secretHeader]: secret },
    body: JSON.stringify(words),
  })
  const text = await response.text()
  if (!response.ok) throw new Error(`${response.status}: ${text}`)
}
