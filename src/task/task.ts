import { isThenable } from '../primitives/awaitable.ts'
import { Cell } from './cell.ts'
import { all, allSettled, any, type Combinator, combine, race } from './combine.ts'
import { TaskCanceledError } from './errors.ts'
import { cellKey, resolveCell, resolveWith, settlers } from './settle.ts'
import type {
  CombineOptions,
  Executor,
  Handler,
  Members,
  MemberValue,
  Outcomes,
  Reject,
  Resolve,
  TaskOptions,
  TaskState,
  Values,
  WaitOptions,
} from './types.ts'
import { waitWithTimeout } from './wait.ts'

/** A task that is settled from outside. Settling it twice is a fault: see {@link Task.error}. */
export interface DeferredTask<Value> extends Task<Value> {
  readonly resolve: Resolve<Value>
  readonly reject: Reject
}

/** The executor of a task that this module settles itself, and that may never need a signal. */
const noExecutor = (): void => {}

/**
 * A promise that can be canceled, inspected and waited for with a timeout.
 * Awaiting a canceled task rejects with a `TaskCanceledError`.
 *
 * @example
 * const rates = Task.try((signal) => fetch(url, { signal }), { signal: request.raw.signal })
 * const response = await rates.wait(2000, { cancel: true })
 */
export class Task<Value> implements PromiseLike<Value> {
  readonly #cell = new Cell()

  /** Runs `executor` at once, unless the signal has already aborted. */
  constructor(executor: Executor<Value>, { signal }: TaskOptions = {}) {
    if (typeof executor !== 'function') {
      throw new TypeError(
        'new Task() takes a function. For a task without one, use Task.deferred().',
      )
    }
    const cell = this.#cell
    if (signal) cell.follow(signal)
    if (executor === noExecutor || cell.state !== 'pending') return

    // Deferred, since `error()` cannot have been called yet; and never thrown, since it would be
    // thrown into some timer or listener, and end the process.
    const { resolve, reject } = settlers(cell, (fault) =>
      queueMicrotask(() => cell.faultHandlers.length && cell.fault(fault)),
    )
    try {
      const started = executor(resolve, reject, cell.signal)
      if (isThenable(started)) started.then(undefined, reject)
    } catch (error) {
      reject(error)
    }
  }

  /** A pending task with `resolve` and `reject` methods. */
  static deferred<Value = void>(options?: TaskOptions): DeferredTask<Value> {
    const task = new Task<Value>(noExecutor, options)
    const cell = task.#cell
    return Object.assign(
      task,
      settlers(cell, (fault) => cell.fault(fault)),
    )
  }

  /** Runs `work` at once, with a signal that aborts when the task is canceled. */
  static try<Value>(
    work: (signal: AbortSignal) => Value,
    options?: TaskOptions,
  ): Task<Awaited<Value>> {
    return new Task((resolve, _reject, signal) => resolve(work(signal) as Awaited<Value>), options)
  }

  /** A task of a value or of any thenable. A task is returned as it is. */
  static resolve(): Task<void>
  static resolve<Value>(value: Value): Task<Awaited<Value>>
  static resolve(value?: unknown): Task<unknown> {
    if (value instanceof Task) return value
    const task = new Task(noExecutor)
    resolveCell(task.#cell, value)
    return task
  }

  /** A task that is already rejected. */
  static reject<Value = never>(reason?: unknown): Task<Value> {
    const task = new Task<Value>(noExecutor)
    task.#cell.end('rejected', reason)
    return task
  }

  /** Every member's value. The first member to be rejected or canceled ends it in the same way. */
  static all<List extends Members>(members: List, options?: CombineOptions): Task<Values<List>> {
    return Task.#combine(all, members, options)
  }

  /** How every member ended. */
  static allSettled<List extends Members>(
    members: List,
    options?: TaskOptions,
  ): Task<Outcomes<List>> {
    return Task.#combine(allSettled, members, options)
  }

  /** The first value, or an `AggregateError` if no member has one. */
  static any<List extends Members>(
    members: List,
    options?: CombineOptions,
  ): Task<MemberValue<List>> {
    return Task.#combine(any, members, options)
  }

  /** The first member to be fulfilled or rejected. Canceled members drop out. */
  static race<List extends Members>(
    members: List,
    options?: CombineOptions,
  ): Task<MemberValue<List>> {
    return Task.#combine(race, members, options)
  }

  static #combine<Value>(
    combinator: Combinator,
    members: Members,
    options?: CombineOptions,
  ): Task<Value> {
    const cells = [...members].map((member) => Task.resolve(member).#cell)
    const task = new Task<Value>(noExecutor, options)
    combine(task.#cell, cells, combinator, options)
    return task
  }

  get state(): TaskState {
    return this.#cell.state
  }

  /** Aborts when the task is canceled. Give it to the work that the task stands for. */
  get signal(): AbortSignal {
    return this.#cell.signal
  }

  get [cellKey](): unknown {
    return this.#cell
  }

  /** As a promise's. `onRejected` also hears of cancellation, because that is how `await` listens. */
  // biome-ignore lint/suspicious/noThenProperty: a task is meant to be awaited
  then<Fulfilled = Value, Rejected = never>(
    onFulfilled?: Handler<Value, Fulfilled>,
    onRejected?: Handler<unknown, Rejected>,
  ): Task<Fulfilled | Rejected> {
    return this.#derive({ fulfilled: onFulfilled, rejected: onRejected, canceled: onRejected })
  }

  /** Handles a rejection. Cancellation passes it by. */
  catch<Rejected = never>(onRejected: Handler<unknown, Rejected>): Task<Value | Rejected> {
    return this.#derive({ rejected: onRejected })
  }

  /** Runs with the value or the reason, and hands the outcome on. Cancellation passes it by. */
  finally(onSettled: (valueOrReason: unknown) => unknown): Task<Value> {
    const finish = (result: unknown): Task<Value> =>
      Task.resolve(onSettled(result)).then(() => this)
    return this.#derive({ fulfilled: finish, rejected: finish })
  }

  /** Runs `handler` with the reason if the task is canceled, or has been. */
  canceled(handler: (reason: unknown) => unknown): this {
    const cell = this.#cell
    cell.onEnd(() => {
      if (cell.state !== 'canceled') return
      Promise.resolve(cell.result as TaskCanceledError)
        .then(({ reason }) => handler(reason))
        .catch((error) => cell.fault(error))
    })
    return this
  }

  /** Hears of faults anywhere in the chain: a task settled twice, or a `canceled` handler that threw. */
  error(handler: (fault: unknown) => void): this {
    this.#cell.faultHandlers.push(handler)
    return this
  }

  /**
   * Cancels the task, all that derive from it, and what it alone was waiting for.
   * Returns `false`, and does nothing, if the task has already ended.
   */
  cancel(reason?: unknown): boolean {
    if (this.state !== 'pending') return false
    this.#cell.cancel(new TaskCanceledError(reason))
    return true
  }

  /** Cancels the task when `signal` aborts. */
  follow(signal: AbortSignal): this {
    this.#cell.follow(signal)
    return this
  }

  /** A native promise of the value, which rejects with a `TaskTimeoutError` after `timeout` milliseconds. */
  wait(timeout = 1000, options: WaitOptions = {}): Promise<Value> {
    return waitWithTimeout(this.#cell, timeout, options) as Promise<Value>
  }

  #derive<Result>(handlers: { [State in TaskState]?: unknown }): Task<Result> {
    const source = this.#cell
    const task = new Task<Result>(noExecutor)
    const cell = task.#cell
    cell.faultHandlers = source.faultHandlers
    cell.waitFor(source, () => {
      const handler = handlers[source.state]
      if (typeof handler === 'function') resolveWith(cell, () => handler(source.result))
      else cell.end(source.state, source.result)
    })
    return task
  }
}
