import { appStateKey, logToConsole, stateOf } from '../core/app-state.ts'
import type { Log } from '../core/contracts.ts'
import { runStopWork } from '../core/stop-work.ts'
import { environment, isBun, isDeno, isWorkers } from '../http/host.ts'
import { inTime } from '../primitives/timers.ts'
import { listenOnBun } from './bun.ts'
import { listenOnDeno } from './deno.ts'
import type { Handler, Listener } from './listener.ts'
import { listenOnNode } from './node.ts'
import { withPublicFiles } from './public-files.ts'
import { readSettings } from './settings.ts'
import { stopOnSignal } from './signals.ts'
import { Traffic } from './traffic.ts'
import type { ServedApp, ServeOptions, Server } from './types.ts'

/** The milliseconds that services get to close, after the deadline for requests. */
const disposalTime = 3000

/** The servers of a process share its singletons, so the last to stop disposes of them. */
let runningServers = 0

/**
 * Serves an app on Deno, Bun or Node, with the files of `public/`. On SIGTERM it finishes the work
 * in hand before the process ends.
 *
 * @example
 * const server = await serve(app, { port: 8080 })
 * await server.stop()
 */
export async function serve(app: ServedApp, options: ServeOptions = {}): Promise<Server> {
  if (isWorkers()) throw new TypeError('On Workers, default-export the app instead of serve()')
  if (typeof app?.fetch !== 'function') {
    throw new TypeError('serve() takes the app that createApp() returned')
  }
  const { port, hostname, publicFolder, deadline, signals } = readSettings(options)
  const log = appStateKey in app ? stateOf(app).log : logToConsole
  const traffic = new Traffic(log)
  const routes: Handler = (request, host) =>
    app.fetch(request, host as never, traffic.execution as never)
  const handler = traffic.watch(publicFolder ? withPublicFiles(routes, publicFolder) : routes)
  const listen = isDeno() ? listenOnDeno : isBun() ? listenOnBun : listenOnNode
  const listener = await listen(handler, { port, hostname })
  runningServers++

  let stopped: Promise<void> | undefined
  const stop = (): Promise<void> => {
    stopped ??= drainInTime(listener, traffic, deadline, log)
      .then(() => (--runningServers ? undefined : disposeOfServices(log)))
      .finally(ignoreSignals)
    return stopped
  }
  const ignoreSignals = signals ? stopOnSignal(stop) : undefined
  return { port: listener.port, hostname, stop }
}

async function drainInTime(
  listener: Listener,
  traffic: Traffic,
  deadline: number,
  log: Log,
): Promise<void> {
  await traffic.stopAccepting(listener)
  try {
    await inTime(traffic.finished(), deadline, () => undefined)
  } catch (error) {
    log(`The server stopped with work unfinished. Its deadline is ${deadline} ms.`, error)
    listener.cut()
  }
}

async function disposeOfServices(log: Log): Promise<void> {
  const report = (error: unknown): void => log('Failed to dispose of a service', error)
  const late = (): Error => new Error(`It took more than ${disposalTime} ms`)
  await inTime(runStopWork(environment(undefined), report), disposalTime, late).catch(report)
}
