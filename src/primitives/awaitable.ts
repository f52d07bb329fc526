/** A value now, or a promise of it. Work that never waits never pays for a promise. */
export type Awaitable<T> = T | Promise<T>

/**
 * Goes on with `value` at once when it is ready, and later when it is not.
 * A module that exported it as `then` would be taken for a promise by `import()`.
 */
export function andThen<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return value instanceof Promise ? value.then(next) : next(value)
}

/** Users' code may return any thenable: a query builder, a task, a promise of another realm. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

/** Lets a promise fail without anyone having asked for it yet. */
export function unwatched<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {})
  return promise
}

/** Runs `work` now, and returns a function that repeats its result or its throw. */
export function outcomeOf<T>(work: () => T): () => T {
  try {
    const result = work()
    return () => result
  } catch (error) {
    return () => {
      throw error
    }
  }
}
