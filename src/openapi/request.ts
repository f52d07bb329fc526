import type { JsonSchema } from '../core/route-description.ts'
import type { Listed } from './listing.ts'
import type { SchemaSet } from './schema-set.ts'
import type { Members, Warn } from './types.ts'

/** A route's schemas, converted. One that is absent or could not be converted is `undefined`. */
export type InputSchemas = Record<'params' | 'query' | 'headers' | 'body', JsonSchema | undefined>

interface Field {
  name: string
  schema: JsonSchema
  required: boolean
}

export function parametersOf(
  { parameters }: Listed,
  { params, query, headers }: InputSchemas,
  schemas: SchemaSet,
  warn: Warn,
): Members[] {
  const fieldsIn = (part: string, schema: JsonSchema | undefined): Field[] => {
    const fields = schema ? fieldsOf(schema, schemas) : []
    if (!fields) warn(`${part} is not described: its schema is not an object with named fields`)
    return fields ?? []
  }
  const checked = fieldsIn('params', params)
  const inPath = parameters.map(({ name, key, schema: matched, takesRest }) => {
    const own = checked.find((field) => field.name === key)?.schema ?? matched
    const schema = own.type === matched.type ? { ...matched, ...own } : own
    return {
      ...(takesRest && { description: 'The rest of the path. Its slashes are sent unescaped.' }),
      ...parameterOf('path', { name, schema, required: true }),
    }
  })
  const inHeaders = fieldsIn('headers', headers).map((field) => parameterOf('header', field))
  return [...inPath, ...(query ? queryParameters(query, schemas) : []), ...inHeaders]
}

function queryParameters(query: JsonSchema, schemas: SchemaSet): Members[] {
  const fields = fieldsOf(query, schemas)
  // A union or a record has no list of names. Exploded, one object stands for the whole query.
  if (!fields) return [{ name: 'query', in: 'query', schema: query, style: 'form', explode: true }]
  return fields.map((field) => ({
    ...parameterOf('query', asFormField(field, schemas)),
    ...(schemas.allows(field.schema, 'object') && nested),
  }))
}

function parameterOf(place: string, { name, schema, required }: Field): Members {
  const { description, deprecated } = schema
  return {
    name,
    in: place,
    ...(required && { required }),
    ...(description !== undefined && { description }),
    ...(deprecated === true && { deprecated }),
    schema,
  }
}

export function requestBodyOf(
  { rules }: Listed,
  { body = {} }: InputSchemas,
  schemas: SchemaSet,
): Members {
  const types = rules.accepts ?? [
    schemas.hasFile(body) ? 'multipart/form-data' : 'application/json',
  ]
  const content = types.map((type) => [
    type,
    formTypes.includes(type) ? formOf(body, schemas) : { schema: body },
  ])
  // No body is read as no fields, which passes where none is required.
  const required = fieldsOf(body, schemas)?.some((field) => field.required) ?? true
  return { required, content: Object.fromEntries(content) }
}

const formTypes = ['multipart/form-data', 'application/x-www-form-urlencoded']

/** How `filter[state]=open` is said. */
const nested = { style: 'deepObject', explode: true }

function formOf(body: JsonSchema, schemas: SchemaSet): Members {
  const fields = fieldsOf(body, schemas)?.map((field) => asFormField(field, schemas))
  if (!fields) return { schema: body }
  const objects = fields.filter(({ schema }) => schemas.allows(schema, 'object'))
  return {
    schema: {
      ...schemas.resolve(body),
      properties: Object.fromEntries(fields.map(({ name, schema }) => [name, schema])),
      required: fields.filter(({ required }) => required).map(({ name }) => name),
    },
    ...(objects.length > 0 && {
      encoding: Object.fromEntries(objects.map(({ name }) => [name, nested])),
    }),
  }
}

/** `tags=a` is text and `tags[]=a` a list, so only with the brackets does a list of one arrive as a list. */
function asFormField(field: Field, schemas: SchemaSet): Field {
  return schemas.allows(field.schema, 'array') ? { ...field, name: `${field.name}[]` } : field
}

function fieldsOf(schema: JsonSchema, schemas: SchemaSet): Field[] | undefined {
  const { properties, required = [] } = schemas.resolve(schema) as {
    properties?: Record<string, JsonSchema>
    required?: string[]
  }
  if (!properties) return undefined
  return Object.entries(properties).map(([name, own]) => ({
    name,
    schema: own,
    required: required.includes(name),
  }))
}
