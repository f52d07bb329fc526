import type { StopSignal } from './signals.ts'
import type { OnSignal, Outcome, Transformed, Waits } from './step-types.ts'

/** A value that `pipe` cannot mistake for a transform. */
type Static<Value> = Value extends (...args: never) => unknown ? never : Value

/**
 * An immutable, lazy sequence of transforms of one value. `Recovery` is what its `catch` returns,
 * and `Earlier` any value before the current one.
 */
export interface Chain<
  Value,
  Ended = never,
  Async extends boolean = false,
  Recovery = never,
  Earlier = never,
> {
  /** Adds a transform, which returns the next value, `STOP` or `LAST_STATE`. */
  pipe<Result>(
    transform: (value: Value) => Result,
  ): Piped<Result, Value, Ended, Async, Recovery, Earlier>
  /** Replaces the value. */
  pipe<Result>(
    value: Result & Static<Result>,
  ): Piped<Result, Value, Ended, Async, Recovery, Earlier>

  /**
   * Answers a failure of any transform, earlier or later, with a value to go on with, `LAST_STATE`,
   * or `STOP` for a result of `null`. It replaces an earlier `catch`.
   */
  catch<Result>(
    recover: (error: unknown, last: Value | Earlier) => Result,
  ): Chain<
    Value | Transformed<Result, Earlier>,
    Ended | OnSignal<Result, StopSignal, null>,
    Waits<Async, Result>,
    Result,
    Earlier
  >

  /** Runs the transforms, the first time it is called, and gives the result. */
  result(): Outcome<Value | Ended, Async>
}

type Piped<Result, Value, Ended, Async extends boolean, Recovery, Earlier> = Chain<
  Transformed<Result, Value> | Transformed<Recovery, Value>,
  Ended | OnSignal<Result, StopSignal, Value>,
  Waits<Async, Result>,
  Recovery,
  Earlier | Value
>

export type ChainOf<Initial> = Chain<Awaited<Initial>, never, Waits<false, Initial>>
