import { type Awaitable, andThen } from '../http/awaitable.ts'
import { type FieldErrors, ValidationError } from '../http/errors.ts'
import { toFieldErrors } from '../http/schema.ts'
import type { Step } from './chain.ts'
import type { Exchange } from './exchange.ts'
import type { InputRules } from './types.ts'

const readers = {
  params: ({ params }: Exchange): unknown => params,
  query: ({ request }: Exchange): unknown => request.query(),
  headers: ({ raw }: Exchange): unknown => Object.fromEntries(raw.headers),
  body: ({ request }: Exchange): unknown => request.body(),
}

type Part = keyof typeof readers

/** The step that checks a request against a route's schemas, if it has any. */
export function inputSteps(rules: InputRules, file: string): Step[] {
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
    // Rules such as `csrf` and `unique` need the request, and this is the standard's way to pass it.
    const options = { libraryOptions: { scope: exchange } }
    return andThen(readers[part](exchange), (value) =>
      andThen(schema.validate(value, options), (result) => {
        if (result.issues) errors = toFieldErrors(result.issues, part, errors)
        else exchange[part] = result.value as never
        return validate(exchange, at + 1, errors)
      }),
    )
  }
  return [{ label: `${file} input`, guard: validate }]
}
