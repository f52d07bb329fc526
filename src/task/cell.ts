import { TaskCanceledError } from './errors.ts'
import type { TaskState } from './types.ts'

/** A task's state, and its ties to other tasks. A native promise does all the scheduling. */
export class Cell {
  state: TaskState = 'pending'
  /** The value, the reason for rejection, or a `TaskCanceledError`. */
  result: unknown
  /** Shared by a task and all that derive from it, so that `error()` may stand anywhere in a chain. */
  faultHandlers: ((fault: unknown) => void)[] = []

  #resolve!: () => void
  #reject!: (reason: unknown) => void
  /** It rejects only for a rejection, so the runtime reports those left unhandled and nothing else. */
  readonly #ended = new Promise<void>((resolve, reject) => {
    this.#resolve = resolve
    this.#reject = reject
  })
  readonly #endHooks: (() => void)[] = []
  #controller: AbortController | undefined
  /** The task that this one is waiting for. */
  #source: Cell | undefined
  #waiting = 0

  get signal(): AbortSignal {
    this.#controller ??= new AbortController()
    if (this.state === 'canceled') this.#controller.abort(this.result)
    return this.#controller.signal
  }

  /** Runs `hook` the moment the task ends. It does not count as handling a rejection. */
  onEnd(hook: () => void): void {
    if (this.state === 'pending') this.#endHooks.push(hook)
    else hook()
  }

  /** Waits for `source`, and reacts in a later microtask unless this task has ended by then. */
  waitFor(source: Cell, react: () => void): void {
    this.#source = source
    source.#waiting++
    const reactIfPending = (): void => {
      if (this.state === 'pending') react()
    }
    source.#ended.then(reactIfPending, reactIfPending)
    // The handler that returned `source` may have canceled this task meanwhile.
    if (this.state === 'canceled') this.#release()?.cancel(this.result as TaskCanceledError)
  }

  end(state: TaskState, result: unknown): void {
    if (this.state !== 'pending') return
    this.state = state
    this.result = result
    if (state === 'rejected') this.#reject(result)
    else this.#resolve()
    if (state === 'canceled') this.#controller?.abort(result)
    else this.#release()
    for (const hook of this.#endHooks.splice(0)) hook()
  }

  /** Cancels this task, then each one before it that nothing else is waiting for. */
  cancel(error: TaskCanceledError): void {
    // A loop, because a chain may be longer than the stack is deep.
    for (let cell: Cell | undefined = this; cell?.state === 'pending'; cell = cell.#release()) {
      cell.end('canceled', error)
    }
  }

  follow(signal: AbortSignal): void {
    const cancel = (): void => this.cancel(new TaskCanceledError(signal.reason))
    if (signal.aborted) cancel()
    signal.addEventListener('abort', cancel)
    this.onEnd(() => signal.removeEventListener('abort', cancel))
  }

  /** Hands a fault to the `error` handlers, and throws it if there are none. */
  fault(error: unknown): void {
    if (!this.faultHandlers.length) throw error
    for (const handler of [...this.faultHandlers]) handler(error)
  }

  /** Stops waiting for the source, and returns it if nothing else is waiting for it. */
  #release(): Cell | undefined {
    const source = this.#source
    this.#source = undefined
    return source && --source.#waiting === 0 ? source : undefined
  }
}
