import { type FieldErrors, ValidationError } from '../http/errors.ts'
import { queryOnDemand } from '../http/query.ts'
import { HttpRequest } from '../http/request.ts'
import { type SchemaResult, toFieldErrors } from '../http/schema.ts'
import { type Awaitable, andThen } from '../primitives/awaitable.ts'
import type { ChainStep, Exchange } from './contracts.ts'
import type { InputRules } from './input-types.ts'
import { guardStep } from './steps.ts'

type Result = SchemaResult<unknown>
type Check = (value: unknown) => Awaitable<Result>

/** The parts that need no waiting, in the order of their errors. The body comes last. */
const readers = {
  params: ({ scope }: Exchange): unknown => scope.params,
  query: ({ raw, limits }: Exchange): unknown => queryOnDemand(raw.url, limits),
  headers: ({ raw }: Exchange): unknown => new Proxy(Object.fromEntries(raw.headers), inAnyCase),
}

/** The step that checks a request against a route's schemas, if it has any. */
export function inputSteps(rules: InputRules, file: string): ChainStep[] {
  const parts = (['params', 'query', 'headers', 'body'] as const).flatMap((part) => {
    if (!(part in rules)) return []
    const schema = rules[part]?.['~standard']
    if (!schema) throw new TypeError(`${file}: ${part} is not a Standard Schema`)
    return { part, schema }
  })
  if (!parts.length) return []

  const validate = (exchange: Exchange, at = 0, errors?: FieldErrors): Awaitable<undefined> => {
    const next = parts[at]
    if (!next && errors) throw new ValidationError(errors)
    if (!next) return undefined
    const { part, schema } = next
    const { scope } = exchange
    // Rules such as `csrf` and `unique` need the request, and this is the standard's way to pass it.
    const check: Check = (value) => schema.validate(value, { libraryOptions: { scope } })
    const goOn = (result: Result): Awaitable<undefined> => {
      if (result.issues) errors = toFieldErrors(result.issues, part, errors)
      else scope[part] = result.value as never
      return validate(exchange, at + 1, errors)
    }
    if (part !== 'body') return andThen(check(readers[part](exchange)), goOn)
    return HttpRequest.bodyOf(scope.request).parse(({ value }, isSent) =>
      andThen(isSent ? check(value) : checkNoBody(check), goOn),
    )
  }
  return [guardStep(`${file} input`, (exchange) => validate(exchange), { isBuiltIn: true })]
}

/** No body is no fields, or else `undefined`. If neither will do, the errors name the missing fields. */
async function checkNoBody(check: Check): Promise<Result> {
  const asFields = await check({})
  if (!asFields.issues) return asFields
  try {
    const asNothing = await check(undefined)
    return asNothing.issues ? asFields : asNothing
  } catch {
    // A step of the schema, such as a `preprocess`, takes an object for granted.
    return asFields
  }
}

/** Header names arrive in lower case, and a standard schema does not tell how it spells them. */
const inAnyCase: ProxyHandler<object> = {
  get: (headers, name) => Reflect.get(headers, sentName(headers, name)),
  has: (headers, name) => sentName(headers, name) in headers,
  getOwnPropertyDescriptor: (headers, name) =>
    Reflect.getOwnPropertyDescriptor(headers, sentName(headers, name)),
}

function sentName(headers: object, name: string | symbol): string | symbol {
  const lower = String(name).toLowerCase()
  return Object.hasOwn(headers, lower) ? lower : name
}
