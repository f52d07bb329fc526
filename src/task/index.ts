export { TaskCanceledError, TaskStateError, TaskTimeoutError } from './errors.ts'
export { type DeferredTask, Task } from './task.ts'
export type { CombineOptions, TaskOptions, TaskOutcome, TaskState } from './types.ts'
