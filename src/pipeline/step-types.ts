import type { Awaitable } from '../primitives/awaitable.ts'
import type { LastStateSignal, StopSignal } from './signals.ts'

// A step's return type is all that the compiler sees of what it did. So `next` and `stop` mark
// what they return with the type they were given, and `pipe` reads the marks. None exists at run time.

export interface Passed<Value> {
  readonly '~passed': Value
}

export interface Stopped<Value> {
  readonly '~stopped': Value
}

/** The promise is marked too, which tells it apart from that of an `async` step. */
type Returning<Value, Back> =
  (Back & Passed<Value>) | (Promise<Back & Passed<Value>> & Passed<Value>)

/** Runs the rest of the pipeline on a value, by default the step's own, and returns its result. */
export interface Next<Value = unknown, Back = unknown> {
  (): Returning<Value, Back>
  <Given>(
    value: Given,
  ): Waits<false, Given> extends true
    ? Promise<Back & Passed<Awaited<Given>>>
    : Returning<Given, Back>
}

/** Ends the run with a value, by default the step's own. Earlier steps still see it on the way back. */
export interface Stop<Value = unknown> {
  (): Stopped<Value>
  <Given>(
    value: Given,
  ): Waits<false, Given> extends true ? Promise<Stopped<Awaited<Given>>> : Stopped<Given>
}

export type Step<Value, Context, Back, Result> = (
  value: Value,
  next: Next<Value, Back>,
  stop: Stop<Value>,
  context: Context,
) => Result

/** Types cannot flow inside an array, so each of its steps must pass on the type it was given. */
export type ListedStep<Value, Context, Back> =
  | Step<Value, Context, Back, Awaitable<Passed<Value> | Stopped<unknown>>>
  | readonly [owner: object, method: string]

export type OpenContext = Record<string, unknown>

export type BackOf<Input> = [Input] extends [Request] ? Response : unknown

type Members<Owner> = Owner extends new () => infer Instance ? Instance & Owner : Owner

/** The names of an object's, or of a class's and its instances', methods that fit a step. */
export type MethodName<Owner, Fit> = {
  [Name in keyof Members<Owner>]: Members<Owner>[Name] extends Fit ? Name : never
}[keyof Members<Owner>] &
  string

/** What a function, or a pair of an owner and a method's name, returns. */
export type ResultOf<Given> = Given extends readonly [infer Owner, infer Name]
  ? ResultOf<Members<Owner>[Name & keyof Members<Owner>]>
  : Given extends (...args: never) => infer Result
    ? Result
    : never

type Marked<Result> = Result extends Passed<infer Value> ? Value : never

/** What a step hands on. One that hides what `next` returned is taken to keep the type. */
export type PassedBy<Result, Value> = [Awaited<Result>] extends [Stopped<unknown>]
  ? never
  : [Marked<Awaited<Result>>] extends [never]
    ? Value
    : Marked<Awaited<Result>>

/** What a step may end the run with. */
export type EndedBy<Result> = Ending<Awaited<Result>>

type Ending<Result> =
  Result extends Stopped<infer Value>
    ? Value
    : // biome-ignore lint/suspicious/noConfusingVoidType: a step with no `return` has this type
      Result extends Passed<unknown> | void
      ? never
      : Result

/** `true` once a result so far may be a promise. An `any`, as from `JSON.parse`, does not count. */
export type Waits<Async extends boolean, Result> = 0 extends 1 & Result
  ? Async
  : [Extract<Exclude<Result, Passed<unknown>>, PromiseLike<unknown>>] extends [never]
    ? Async
    : true

/** A run that ends before its first asynchronous step has a plain result, hence not just a promise. */
export type Outcome<Value, Async extends boolean> = Async extends true ? Awaitable<Value> : Value

/** `Then` if a transform may return the signal. */
export type OnSignal<Result, Signal, Then> = 0 extends 1 & Result
  ? never
  : Signal extends Extract<Awaited<Result>, symbol>
    ? Then
    : never

/** What a transform hands on. */
export type Transformed<Result, Value> =
  Exclude<Awaited<Result>, StopSignal | LastStateSignal> | OnSignal<Result, LastStateSignal, Value>
