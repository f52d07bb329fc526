import { nameIn, type Schema } from './_openapi.ts'

/** A JSON Schema for people: its type, its limits, and then its fields. */
export default function SchemaView({ schema }: { schema: Schema }) {
  const { $ref, items, contentSchema, allOf, oneOf, properties, required } = schema
  if ($ref) return <a href={`#schema-${nameIn($ref)}`}>{nameIn($ref)}</a>
  const inner = items ?? contentSchema
  if (inner) {
    return (
      <>
        <span class="quiet">{items ? 'a list of' : 'JSON:'}</span> <SchemaView schema={inner} />
      </>
    )
  }
  const choices = allOf ?? oneOf
  if (choices) {
    return (
      <>
        <span class="quiet">{allOf ? 'all of' : 'one of'}</span>
        <ul class="fields">
          {choices.map((choice) => (
            <li>
              <SchemaView schema={choice} />
            </li>
          ))}
        </ul>
      </>
    )
  }
  return (
    <>
      <span class="quiet">{factsOf(schema).join(', ')}</span>
      {schema.description && ` · ${schema.description}`}
      {properties && (
        <ul class="fields">
          {Object.entries(properties).map(([name, field]) => (
            <FieldView name={name} schema={field} required={required?.includes(name)} />
          ))}
        </ul>
      )}
    </>
  )
}

interface FieldProps {
  name: string
  schema: Schema
  required?: boolean | undefined
  /** Where a parameter goes. */
  in?: string
}

export function FieldView({ name, schema, required, in: place }: FieldProps) {
  const notes = [!required && 'optional', place && `in the ${place}`].filter(Boolean)
  return (
    <li>
      <code>{name}</code> {notes.length > 0 && <span class="quiet">({notes.join(', ')}) </span>}
      <SchemaView schema={schema} />
    </li>
  )
}

function factsOf(schema: Schema): string[] {
  const { type = 'anything', format, contentMediaType, minimum, maximum, maxLength } = schema
  const values = 'const' in schema ? [schema.const] : schema.enum
  if (values) return [values.map((value) => JSON.stringify(value)).join(' or ')]
  return [
    contentMediaType ? 'a file' : (format ?? [type].flat().join(' or ')),
    isLimit(minimum) && `at least ${minimum}`,
    isLimit(maximum) && `at most ${maximum}`,
    isLimit(maxLength) && `at most ${maxLength} characters`,
    'default' in schema && `${JSON.stringify(schema.default)} by default`,
  ].filter((fact) => fact !== false)
}

// Zod bounds every integer by the largest that JavaScript has, which tells a reader nothing.
function isLimit(bound: number | undefined): boolean {
  return bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER
}
