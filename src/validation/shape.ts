import type { FieldSetup } from './definition.ts'
import type { JsonSchema, SchemaRequest } from './json-schema.ts'
import type { Run } from './run.ts'

type Fields = Record<string, unknown>

/** The fields of one object, ready to run. */
interface CompiledShape {
  check(input: Fields, run: Run): Fields
  describe(request: SchemaRequest): JsonSchema
}

const undeclared = { rule: 'strict', key: 'strict' }
/** The name of an undeclared field is the client's, and is repeated in the answer. */
const longestName = 100

export function compileShape(
  shape: Fields,
  compile: FieldSetup['compile'],
  strict = false,
): CompiledShape {
  const fields = Object.entries(shape).map(([key, rules]) => {
    if (key === '__proto__') throw new TypeError('A field cannot be named __proto__')
    if (key.includes('.*')) throw new TypeError(`Declare the items of ${key} with Rule.each`)
    return { key, field: compile(rules, key), isInherited: key in Object.prototype }
  })
  const declared = new Set(Object.keys(shape))

  return {
    check(input, run) {
      const output: Fields = {}
      const outer = run.siblings
      run.siblings = input
      for (const { key, field, isInherited } of fields) {
        const sent = isInherited && !Object.hasOwn(input, key) ? undefined : input[key]
        field.check(sent, output, key, run)
      }
      run.siblings = outer
      if (strict) refuseUndeclared(input, declared, run)
      return output
    },

    describe(request) {
      const required = fields.filter(({ field }) => field.isRequired(request.side))
      return {
        type: 'object',
        properties: Object.fromEntries(
          fields.map(({ key, field }) => [key, field.describe(request)]),
        ),
        ...(required.length > 0 && { required: required.map(({ key }) => key) }),
        ...((strict || request.side === 'output') && { additionalProperties: false }),
      }
    },
  }
}

function refuseUndeclared(input: Fields, declared: ReadonlySet<string>, run: Run): void {
  for (const key in input) {
    if (run.stopped) return
    if (!declared.has(key)) run.fail(key.slice(0, longestName), undeclared)
  }
}
