import type { JsonSchema } from '../core/route-description.ts'
import type { StandardSchema } from '../http/schema.ts'
import { convert, isStandardSchema, type Side } from './convert.ts'
import { claimName } from './names.ts'
import { type Definition, Definitions, mapReferences, referencesIn } from './references.ts'
import type { Warn } from './types.ts'

const prefix = '#/components/schemas/'

interface SchemaUse {
  side: Side
  /** For the parts that need a name and have none. */
  name: string
  warn: Warn
}

/**
 * The document's `components.schemas`. Inside a document `#` is the document and no longer the
 * schema, so whatever a schema refers to is moved here.
 */
export class SchemaSet {
  readonly #schemas: Map<string, JsonSchema>
  readonly #taken: Set<string>
  readonly #namesByFingerprint = new Map<string, string>()

  constructor(builtIn: Record<string, JsonSchema>) {
    this.#schemas = new Map(Object.entries(builtIn))
    this.#taken = new Set(this.#schemas.keys())
  }

  get components(): Record<string, JsonSchema> {
    return Object.fromEntries(this.#schemas)
  }

  /** The schema as it is written in an operation, or `undefined` if it cannot be converted. */
  add(source: StandardSchema | JsonSchema, use: SchemaUse): JsonSchema | undefined {
    const converted = isStandardSchema(source) ? convert(source, use.side, use.warn) : source
    if (!converted) return undefined
    const definitions = new Definitions(converted)
    const moved = new Map<Definition, string>()

    const rewrite = ({ schema }: Definition): JsonSchema =>
      mapReferences(schema, (reference) => {
        const [definition, rest] = definitions.locate(reference) ?? []
        return definition ? prefix + (moved.get(definition) ?? move(definition)) + rest : reference
      })

    const move = (definition: Definition): string => {
      const fingerprint = `${use.side} ${definitions.fingerprint(definition)}`
      const known = this.#namesByFingerprint.get(fingerprint)
      const name = known ?? claimName(nameOf(definition, use), this.#taken)
      // The name is settled before the schema is read, since it may refer to itself.
      moved.set(definition, name)
      this.#namesByFingerprint.set(fingerprint, name)
      if (!known) this.#schemas.set(name, rewrite(definition))
      return name
    }

    const inline = rewrite(definitions.root)
    const name = moved.get(definitions.root)
    return name ? { $ref: prefix + name } : inline
  }

  /** A reference to the schema as a component, for one that many operations share. */
  addNamed(source: StandardSchema, use: SchemaUse): JsonSchema {
    const schema = this.add(source, use) ?? {}
    if (schema.$ref) return schema
    const name = claimName(use.name, this.#taken)
    this.#schemas.set(name, schema)
    return { $ref: prefix + name }
  }

  /** The schema itself, where `schema` only refers to it. */
  resolve(schema: JsonSchema, seen = new Set<JsonSchema>()): JsonSchema {
    const target = this.#targetOf(schema.$ref)
    return target && !seen.has(target) ? this.resolve(target, seen.add(target)) : schema
  }

  /** Whether a value of the schema can be of a type: as it is, or as one of its alternatives. */
  allows(schema: JsonSchema, type: string): boolean {
    const { anyOf = [], oneOf = [], ...own } = this.resolve(schema)
    return [own, anyOf, oneOf]
      .flat()
      .some((each) => [this.resolve(each as JsonSchema).type].flat().includes(type))
  }

  /** Whether there is an upload anywhere in the schema. */
  hasFile(schema: JsonSchema): boolean {
    const reached = new Set([schema])
    for (const each of reached) {
      if (JSON.stringify(each).includes('"format":"binary"')) return true
      for (const reference of referencesIn(each)) reached.add(this.#targetOf(reference) ?? each)
    }
    return false
  }

  #targetOf(reference: unknown): JsonSchema | undefined {
    const isOwn = typeof reference === 'string' && reference.startsWith(prefix)
    return isOwn ? this.#schemas.get(reference.slice(prefix.length)) : undefined
  }
}

/** Defaults and transforms make a schema's two sides differ, so each side has a name of its own. */
function nameOf({ name }: Definition, use: SchemaUse): string {
  if (!name) return use.name
  const allowed = name.replace(/[^\w.-]/g, '_')
  return use.side === 'input' && !allowed.endsWith('Input') ? `${allowed}Input` : allowed
}
