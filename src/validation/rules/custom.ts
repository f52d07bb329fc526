import type { StandardSchema } from '../../http/schema.ts'
import { type Awaitable, andThen, isThenable } from '../../primitives/awaitable.ts'
import { type Check, define } from '../definition.ts'
import type { JsonSchemaConverter } from '../json-schema.ts'
import { flag, parameter } from '../parameters.ts'
import type { RuleScope } from '../rule-scope.ts'
import type { Visit } from '../run.ts'

export type Answer<Value> = Value | PromiseLike<Value>

/** A function of yours that judges a value. `data` is the object around it, as it was sent. */
export type Judge<Value> = (
  value: unknown,
  field: string,
  data: Readonly<Record<string, unknown>>,
  scope: RuleScope | undefined,
) => Answer<Value>

/** Gives nothing, `null` or `true` to pass, and a message or `false` to fail. */
// biome-ignore lint/suspicious/noConfusingVoidType: a closure that never objects returns nothing
export type Closure = Judge<string | boolean | null | undefined | void>

/** Turns what users' code answered into a verdict. Text that does not pass is the message. */
export function toVerdict(
  answer: unknown,
  { run, path, step }: Visit,
  passes: (answer: unknown) => boolean,
): Awaitable<boolean> {
  return andThen(isThenable(answer) ? Promise.resolve(answer) : answer, (awaited) => {
    if (passes(awaited)) return true
    if (typeof awaited !== 'string' || !awaited) return false
    // It is not read as a template, since it may quote the client's value.
    run.add(path, step.wording.custom ?? awaited)
    return true
  })
}

function inspectWith(
  check: Judge<unknown>,
  passes: (answer: unknown) => boolean,
): Check['inspect'] {
  return (value, visit) =>
    toVerdict(check(value, visit.path.join('.'), visit.siblings, visit.run.scope), visit, passes)
}

const judgeParameter = parameter('check', 'a function', (given) =>
  typeof given === 'function' ? (given as Judge<unknown>) : undefined,
)

export const customRules = {
  callback: define('any', [judgeParameter], ([check]) => ({
    inspect: inspectWith(check, Boolean),
  })),
}

export const closure = define(
  'any',
  [judgeParameter, flag('always', false)],
  ([check, always]) => ({
    inspect: inspectWith(check, (answer) => (answer ?? true) === true),
    always,
  }),
)

type Standard = StandardSchema['~standard'] & { jsonSchema?: JsonSchemaConverter }

const standardParameter = parameter(
  'schema',
  'a Standard Schema',
  (given) => (given as StandardSchema)['~standard'] as Standard,
)

/** Another validator, or any Standard Schema, as one rule of a field. */
export const schema = define('any', [standardParameter], ([standard]) => ({
  inspect(value, { run, path, target, key }) {
    const pending = standard.validate(value, { libraryOptions: { scope: run.scope, parent: run } })
    return andThen(pending, (result) => {
      if (!result.issues) target[key] = result.value
      else if (!result.issues.length) return false
      for (const issue of result.issues ?? []) {
        const keys = (issue.path ?? []).map((part) => (typeof part === 'object' ? part.key : part))
        const inner = keys.map((part) => (typeof part === 'number' ? part : String(part)))
        run.add([...path, ...inner], issue.message)
      }
      return true
    })
  },
  schema({ side, target }) {
    const { $schema: _, ...described } = standard.jsonSchema?.[side]({ target }) ?? {}
    return described
  },
}))
