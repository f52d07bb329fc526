import type { JsonSchema } from '../core/route-description.ts'
import type { StandardSchema } from '../http/schema.ts'
import type { Members, Warn } from './types.ts'

/** What a client sends, or what it is sent. */
export type Side = 'input' | 'output'

/** The Standard JSON Schema interface (standardschema.dev/json-schema). */
type Converter = Record<Side, (options: { target: string; libraryOptions?: Members }) => JsonSchema>

/** What Zod tells of a part that JSON Schema has no word for. */
interface ZodGap {
  zodSchema: { def?: { type?: string; coerce?: boolean } }
  path: (string | number)[]
  message: string
}

const target = 'draft-2020-12'

export function isStandardSchema(value: unknown): value is StandardSchema {
  return '~standard' in Object(value)
}

/** A schema as JSON Schema. What cannot be converted is warned of, and allows anything. */
export function convert(schema: StandardSchema, side: Side, warn: Warn): JsonSchema | undefined {
  const { vendor, jsonSchema } = schema['~standard'] as { vendor: string; jsonSchema?: Converter }
  if (!jsonSchema) {
    warn(`is not described: this ${vendor} schema does not implement Standard JSON Schema`)
    return undefined
  }
  try {
    return jsonSchema[side]({ target })
  } catch (error) {
    const mended = vendor === 'zod' ? convertAroundGaps(jsonSchema, side, warn) : undefined
    if (!mended) warn(`is not described: ${error instanceof Error ? error.message : error}`)
    return mended
  }
}

/** Zod can go on past a part that it cannot convert, so one date does not cost the whole schema. */
function convertAroundGaps(converter: Converter, side: Side, warn: Warn): JsonSchema | undefined {
  let wasAsked = false
  const unrepresentable = ({ zodSchema: { def }, path, message }: ZodGap): JsonSchema => {
    wasAsked = true
    // JSON writes a date as text, but text is read as a date only where the schema coerces.
    if (def?.type === 'date' && (side === 'output' || def.coerce)) {
      return { type: 'string', format: 'date-time' }
    }
    warn(`is not described at /${path.join('/')}: ${message}`)
    return {}
  }
  try {
    const schema = converter[side]({ target, libraryOptions: { unrepresentable } })
    // A release of Zod that takes no function here leaves the gaps empty without a word.
    return wasAsked ? schema : undefined
  } catch {
    return undefined
  }
}
