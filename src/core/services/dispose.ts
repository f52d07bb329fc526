import type { Exchange } from '../contracts.ts'
import { addStopWork } from '../stop-work.ts'

type Dispose = (service: unknown) => unknown

/**
 * Has a request's service disposed of once the response is sent and the other after-work is done.
 * A factory that hands on a service it `borrowed` does not own it: that one may be a singleton.
 */
export function disposeLater(
  service: unknown,
  dispose: Dispose | undefined,
  borrowed: ReadonlySet<unknown>,
  exchange: Exchange,
): void {
  if (!dispose && !(service instanceof Promise) && !disposeMethodOf(service)) return
  const pending = exchange.once(disposeLater, (): (() => Promise<unknown>)[] => [])
  pending.push(async () => {
    // One that failed to start has been reported to whoever asked for it.
    const made = await Promise.resolve(service).catch(() => undefined)
    return disposeOf(made, dispose, borrowed)
  })

  // Services go in the reverse of the order they were made, so none outlives what it depends on.
  const disposeAll = async (): Promise<void> => {
    for (const work of pending.splice(0).reverse()) {
      await work().catch((error) => exchange.log('failed to dispose of a service', error))
    }
  }
  // Work that is asked for during after-work goes to the back of the queue.
  const { hooks } = exchange
  hooks.addAfter('services', () => hooks.addAfter('dispose of services', disposeAll))
}

/** Has a singleton disposed of when the server that has this `env` stops. */
export function disposeAtStop(
  service: unknown,
  dispose: Dispose | undefined,
  borrowed: ReadonlySet<unknown>,
  env: object,
): void {
  whenMade(service, (made) => {
    if (dispose || disposeMethodOf(made)) addStopWork(env, () => disposeOf(made, dispose, borrowed))
  })
}

/** Calls `use` with a service, or with what it gives if it is a promise. A failed start is skipped. */
export function whenMade(service: unknown, use: (made: unknown) => unknown): void {
  if (service instanceof Promise) service.then(use, () => undefined)
  else use(service)
}

function disposeOf(
  made: unknown,
  dispose: Dispose | undefined,
  borrowed: ReadonlySet<unknown>,
): unknown {
  if (made === undefined) return undefined
  if (dispose) return dispose(made)
  return borrowed.has(made) ? undefined : disposeMethodOf(made)?.call(made)
}

function disposeMethodOf(service: unknown): (() => unknown) | undefined {
  const disposable = service as Partial<AsyncDisposable & Disposable> | undefined
  return disposable?.[Symbol.asyncDispose] ?? disposable?.[Symbol.dispose]
}
