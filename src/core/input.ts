import { type FieldErrors, ValidationError } from '../http/errors.ts'
import { toFieldErrors } from '../http/schema.ts'
import { type Awaitable, andThen } from '../primitives/awaitable.ts'
import type { ChainStep, Exchange } from './contracts.ts'
import type { InputRules } from './input-types.ts'
import { guardStep } from './steps.ts'

const readers = {
  params: ({ scope }: Exchange): unknown => scope.params,
  query: ({ scope }: Exchange): unknown => scope.request.query(),
  headers: ({ raw }: Exchange): unknown => Object.fromEntries(raw.headers),
  body: ({ scope }: Exchange): unknown => scope.request.body(),
}

type Part = keyof typeof readers

/** The step that checks a request against a route's schemas, if it has any. */
export function inputSteps(rules: InputRules, file: string): ChainStep[] {
  const parts = (Object.keys(readers) as Part[]).flatMap((part) => {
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
    const options = { libraryOptions: { scope } }
    return andThen(readers[part](exchange), (value) =>
      andThen(schema.validate(value, options), (result) => {
        if (result.issues) errors = toFieldErrors(result.issues, part, errors)
        else scope[part] = result.value as never
        return validate(exchange, at + 1, errors)
      }),
    )
  }
  return [guardStep(`${file} input`, (exchange) => validate(exchange), { isBuiltIn: true })]
}
