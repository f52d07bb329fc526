import { isThenable } from '../primitives/awaitable.ts'

/** Goes on with a value at once, or with what a thenable gives once it has. */
export function whenReady(value: unknown, next: (value: unknown) => unknown): unknown {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value)
}

/** `try` and `catch` for work that may or may not be asynchronous. */
export function rescue(work: () => unknown, recover: (error: unknown) => unknown): unknown {
  try {
    const result = work()
    return isThenable(result) ? Promise.resolve(result).catch(recover) : result
  } catch (error) {
    return recover(error)
  }
}
