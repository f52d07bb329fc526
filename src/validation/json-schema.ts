export type JsonSchema = Record<string, unknown>

/** Which schema is wanted: of what may be sent or of what comes out, and in which dialect. */
export interface SchemaRequest {
  side: 'input' | 'output'
  target: string
}

/** The Standard JSON Schema interface (standardschema.dev/json-schema). */
export type JsonSchemaConverter = Record<
  SchemaRequest['side'],
  (options: { readonly target: string }) => JsonSchema
>

const dialects = new Map([
  ['draft-2020-12', { $schema: 'https://json-schema.org/draft/2020-12/schema' }],
  ['draft-07', { $schema: 'http://json-schema.org/draft-07/schema#' }],
  ['openapi-3.0', {}],
])

export function converterOf(describe: (request: SchemaRequest) => JsonSchema): JsonSchemaConverter {
  const convert = (side: SchemaRequest['side'], target: string): JsonSchema => {
    const dialect = dialects.get(target)
    if (!dialect) {
      const known = [...dialects.keys()].join(', ')
      throw new RangeError(`There is no JSON Schema target "${target}". Use one of ${known}.`)
    }
    // Rules share their fragments, and the caller may edit what it gets.
    return structuredClone({ ...dialect, ...describe({ side, target }) })
  }
  return {
    input: ({ target }) => convert('input', target),
    output: ({ target }) => convert('output', target),
  }
}

/** Joins the fragments of a field's rules. Where two set one keyword, both still hold. */
export function mergeSchemas(fragments: readonly JsonSchema[]): JsonSchema {
  const merged: JsonSchema = {}
  const allOf: unknown[] = []
  for (const [keyword, value] of fragments.flatMap(Object.entries)) {
    if (keyword === 'allOf') allOf.push(...value)
    else if (keyword === 'type' || !(keyword in merged)) merged[keyword] = value
    else if (keyword === 'maxLength') merged[keyword] = Math.min(merged[keyword] as number, value)
    else if (merged[keyword] !== value) allOf.push({ [keyword]: value })
  }
  return allOf.length ? { ...merged, allOf } : merged
}

export function orNull(schema: JsonSchema, { target }: SchemaRequest): JsonSchema {
  if (target !== 'openapi-3.0') return { anyOf: [schema, { type: 'null' }] }
  const listed = Array.isArray(schema.enum) && { enum: [...schema.enum, null] }
  return { ...schema, ...listed, nullable: true }
}
