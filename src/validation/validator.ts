import type { Scope } from '../core/scope-types.ts'
import { ValidationError } from '../http/errors.ts'
import type { SchemaResult, StandardSchema } from '../http/schema.ts'
import { type Awaitable, andThen, unwatched } from '../primitives/awaitable.ts'
import { fieldCompiler } from './field.ts'
import { converterOf, type JsonSchemaConverter } from './json-schema.ts'
import { kinds } from './kinds.ts'
import { limitsOf } from './options.ts'
import { Outcome, type ValidationResult } from './result.ts'
import { Run } from './run.ts'
import { compileShape } from './shape.ts'
import type { Mistakes, Shape, ShapeValue } from './types/infer.ts'
import type { ValidatorOptions } from './validator-options.ts'

/** Rules that are ready to run. It is a Standard Schema, so `static input` takes it. */
export interface Validator<In, Out> {
  /** Checks an input. Pass the request's `scope` if a rule needs it. */
  validate(input: unknown, scope?: Scope<unknown>): Promise<ValidationResult<Out>>
  /** The same without a promise. Throws a `TypeError` if a rule turns out to wait. */
  validateSync(input: unknown, scope?: Scope<unknown>): ValidationResult<Out>
  /** Gives the data, or rejects with a `ValidationError`, which a route answers as a 422. */
  parse(input: unknown, scope?: Scope<unknown>): Promise<Out>
  readonly '~standard': StandardSchema<In, Out>['~standard'] & {
    readonly jsonSchema: JsonSchemaConverter
  }
}

/**
 * Builds a validator from the rules of each field. A mistake in them throws here, not in a request.
 *
 * @example
 * const signup = validator({ email: 'required|email', age: [Rule.integer(), Rule.min(18)] })
 * const { ok, data, errors } = await signup.validate(input)
 */
export function validator<const Rules extends Shape, Name extends string = never>(
  rules: Rules & NoInfer<Mistakes<Rules, Name>>,
  options?: ValidatorOptions<Name>,
): Validator<ShapeValue<Rules, 'input'>, ShapeValue<Rules, 'output'>>
export function validator(rules: Shape, options: ValidatorOptions = {}): Validator<object, object> {
  if (!kinds.object.read(rules)) throw new TypeError('validator takes an object of rules by field')
  const limits = limitsOf(options)
  const shape = compileShape(rules, fieldCompiler(options), options.strict)

  function check<Result>(
    input: unknown,
    context: { scope?: unknown; parent?: unknown } | undefined,
    finish: (run: Run, output: object) => Result,
  ): Awaitable<Result> {
    const run = new Run(options, limits, context?.scope, context?.parent)
    const fields = kinds.object.read(input)
    if (!fields) run.report([], { rule: 'object', key: 'object' })
    const output = fields ? shape.check(fields, run) : {}
    const waiting = run.inspect()
    return waiting ? waiting.then(() => finish(run, output)) : finish(run, output)
  }

  return {
    validate: async (input, scope) => check(input, { scope }, toResult),
    validateSync(input, scope) {
      const result = check(input, { scope }, toResult)
      if (!(result instanceof Promise)) return result
      // Nobody is left to hear how the abandoned rule ends.
      unwatched(result)
      throw new TypeError('A rule of this validator is asynchronous: await validate() instead')
    },
    parse: async (input, scope) => andThen(check(input, { scope }, toResult), dataOf),
    '~standard': {
      version: 1,
      vendor: 'dunder',
      validate: (input, settings) => check(input, settings?.libraryOptions, toStandard),
      jsonSchema: converterOf(shape.describe),
    },
  }
}

function toResult(run: Run, output: object): ValidationResult<object> {
  return new Outcome(run, output) as ValidationResult<object>
}

function toStandard({ issues }: Run, value: object): SchemaResult<object> {
  return issues.length ? { issues } : { value }
}

function dataOf({ ok, data, errors }: ValidationResult<object>): object {
  if (!ok) throw new ValidationError(errors)
  return data
}
