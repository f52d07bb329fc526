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

  const validate = async (exchange: Exchange): Promise<undefined> => {
    // Rules such as `csrf` and `unique` need the request, and this is the standard's way to pass it.
    const options = { libraryOptions: { scope: exchange } }
    let errors: FieldErrors | undefined
    for (const { part, schema } of parts) {
      const value = readers[part](exchange)
      const pending = schema.validate(value instanceof Promise ? await value : value, options)
      const result = pending instanceof Promise ? await pending : pending
      if (result.issues) errors = toFieldErrors(result.issues, part, errors)
      else exchange[part] = result.value as never
    }
    if (errors) throw new ValidationError(errors)
  }
  return [{ label: `${file} input`, guard: validate }]
}
