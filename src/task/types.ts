export type TaskState = 'pending' | 'fulfilled' | 'rejected' | 'canceled'

/** How a task ended, as `allSettled` lists it. */
export type TaskOutcome<Value> =
  { status: 'fulfilled'; value: Value } | { status: 'rejected' | 'canceled'; reason: unknown }

export interface TaskOptions {
  /** Cancels the task when it aborts, as a request's does when the client goes away. */
  signal?: AbortSignal | undefined
}

export interface CombineOptions extends TaskOptions {
  /** Cancels the members that are still pending once the result is decided. */
  cancelRest?: boolean
}

export interface WaitOptions {
  /** Cancels the task when the time is up, instead of leaving it to go on. */
  cancel?: boolean
}

export type Resolve<Value> = (value: Value | PromiseLike<Value>) => void
export type Reject = (reason?: unknown) => void

/** Starts a task's work. `signal` aborts when the task is canceled. */
export type Executor<Value> = (
  resolve: Resolve<Value>,
  reject: Reject,
  signal: AbortSignal,
) => unknown

export type Handler<Given, Result> =
  ((given: Given) => Result | PromiseLike<Result>) | null | undefined

/** The empty tuple makes the compiler read an array literal as a tuple. */
export type Members = readonly [] | readonly unknown[] | Iterable<unknown>

export type MemberValue<List> = List extends Iterable<infer Member> ? Awaited<Member> : never

export type Values<List> = List extends readonly unknown[]
  ? { -readonly [Index in keyof List]: Awaited<List[Index]> }
  : MemberValue<List>[]

export type Outcomes<List> = List extends readonly unknown[]
  ? { -readonly [Index in keyof List]: TaskOutcome<Awaited<List[Index]>> }
  : TaskOutcome<MemberValue<List>>[]
