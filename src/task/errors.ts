import { HttpError } from '../http/errors.ts'

/** What waiting for a canceled task rejects with. A route answers it with a 503. */
export class TaskCanceledError extends HttpError {
  override name = 'TaskCanceledError'
  /** What `cancel` was given. It stays out of the message, which the client sees. */
  readonly reason: unknown

  constructor(reason?: unknown) {
    super(503, 'The task was canceled', { code: 'task_canceled', cause: reason })
    this.reason = reason
  }
}

/** What `wait` rejects with when its time is up. A route answers it with a 504. */
export class TaskTimeoutError extends HttpError {
  override name = 'TaskTimeoutError'

  constructor(timeout: number) {
    super(504, `The task did not settle within ${timeout} ms`, { code: 'task_timeout' })
  }
}

/** A fault in the code that drives a task: it was settled twice. */
export class TaskStateError extends TypeError {
  override name = 'TaskStateError'
}
