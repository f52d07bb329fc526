import type { MiddlewareHandler } from 'hono'
import type { StopSignal } from './signals.ts'
import type {
  BackOf,
  EndedBy,
  ListedStep,
  MethodName,
  OnSignal,
  OpenContext,
  Outcome,
  PassedBy,
  ResultOf,
  Step,
  Transformed,
  Waits,
} from './step-types.ts'

export type Start<Input, Context, Back> = Pipeline<Input, Input, never, false, Context, Back>

/** The arguments of a method that takes a name first, or none. */
type Named<Work> = [work: Work] | [name: string, work: Work]

type Names = (string | readonly string[])[]

/** What `pipe` needs to know of a pipeline that it nests. */
interface Nested<Input, Value, Ended, Async> {
  readonly '~flow'?: (input: Input) => [Value, Ended, Async]
  readonly '~plan': unknown
}

/**
 * A callable, immutable sequence of steps: every method that changes it returns a new one.
 * `Value` is what its last step hands on, and `Ended` what a run may end with sooner.
 */
export interface Pipeline<
  Input,
  Value = Input,
  Ended = never,
  Async extends boolean = false,
  Context = OpenContext,
  Back = BackOf<Input>,
> extends Nested<Input, Value, Ended, Async> {
  (input: Input): Outcome<Value | Ended, Async>

  /** Runs it, with a context of the caller's in place of its own if one is given. */
  run(input: Input, context?: Context): Outcome<Value | Ended, Async>

  /** Runs it on every input, side by side, and gives the results in order. */
  each(inputs: Iterable<Input>): Outcome<(Value | Ended)[], Async>

  /** Adds a step, which calls `next` to go on or `stop` to end the run. */
  pipe<Result>(
    ...step: Named<Step<Value, Context, Back, Result> & { '~plan'?: never }>
  ): Stepped<Result, Input, Value, Ended, Async, Context, Back>
  /** Adds another pipeline's steps. Its `stop` ends this run too; `map` would keep it apart. */
  pipe<Inner, InnerEnded, InnerAsync extends boolean>(
    ...nested: Named<Nested<Value, Inner, InnerEnded, InnerAsync>>
  ): Pipeline<
    Input,
    Inner,
    Ended | InnerEnded,
    InnerAsync extends true ? true : Async,
    Context,
    Back
  >
  /** Adds a method of an object, or of a class, which is instantiated for each call. */
  pipe<
    Owner extends object,
    Name extends MethodName<Owner, Step<Value, Context, Back, unknown>>,
    Result = ResultOf<[Owner, Name]>,
  >(
    ...method: Named<readonly [Owner, Name]>
  ): Stepped<Result, Input, Value, Ended, Async, Context, Back>
  /** Adds a list of steps that keep the value's type. */
  pipe<
    const List extends readonly ListedStep<Value, Context, Back>[],
    Result = ResultOf<List[number]>,
  >(
    ...list: Named<List>
  ): Pipeline<Input, Value, Ended | EndedBy<Result>, Waits<Async, Result>, Context, Back>

  /** Adds a plain transform, which returns the next value, `STOP` or `LAST_STATE`. */
  map<Result>(
    ...transform: Named<(value: Value, context: Context) => Result>
  ): Pipeline<
    Input,
    Transformed<Result, Value>,
    Ended | OnSignal<Result, StopSignal, Value>,
    Waits<Async, Result>,
    Context,
    Back
  >

  /** Keeps the named steps and skips all others. An unknown name is a `RangeError`. */
  only(...names: Names): this

  /** Skips the named steps. An unknown name is a `RangeError`. */
  without(...names: Names): this

  /** Drops every step, and keeps the watchers, the `catch` and the context. */
  flush(): Pipeline<Input, Exclude<Input, void>, Ended, Async, Context, Back>

  /** Tells `watcher` what each step was given and what it handed on. Unnamed steps are `#1`, `#2`, … */
  watch(watcher: (name: string, before: unknown, after: unknown) => void): this

  /** Answers a failure of any step, earlier or later. It replaces an earlier `catch`. */
  catch<Result>(
    recover: (error: unknown, input: Exclude<Input, void>, context: Context) => Result,
  ): Pipeline<Input, Value, Ended | Awaited<Result>, Waits<Async, Result>, Context, Back>

  /** Sets the context: a function makes one for each run, and an object is shared by all runs. */
  withContext<Given extends object>(
    context: (() => Given) | Given,
  ): Pipeline<
    Input,
    Value,
    Ended,
    Async,
    string extends keyof Context ? Given : Context & Given,
    Back
  >

  /** As Hono middleware: a `Response` ends the request, and a `Request` goes on to the next handler. */
  asMiddleware: Request extends Input ? () => MiddlewareHandler : never
}

/** A pipeline with one more step, which returns `Result`. */
type Stepped<Result, Input, Value, Ended, Async extends boolean, Context, Back> = Pipeline<
  Input,
  PassedBy<Result, Value>,
  Ended | EndedBy<Result>,
  Waits<Async, Result>,
  Context,
  Back
>
