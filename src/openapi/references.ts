import type { JsonSchema } from '../core/route-description.ts'

/** Keywords whose value is data, in which `$ref` is a key like any other. */
const dataKeywords = ['const', 'default', 'enum', 'example', 'examples']
/** Keywords whose value's keys are the user's names, which may look like keywords. */
const nameKeywords = ['properties', 'patternProperties', 'dependentSchemas', '$defs', 'definitions']

type Replace = (reference: string) => string

/** A copy of a schema, with each `$ref` replaced. */
export function mapReferences(schema: JsonSchema, replace: Replace): JsonSchema {
  const visit = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(visit)
    return mapMembers(value, (member, keyword) => {
      if (keyword === '$ref' && typeof member === 'string') return replace(member)
      if (dataKeywords.includes(keyword)) return member
      return nameKeywords.includes(keyword) ? mapMembers(member, visit) : visit(member)
    })
  }
  return visit(schema) as JsonSchema
}

/** Every `$ref` in a schema. */
export function referencesIn(schema: JsonSchema): string[] {
  const found: string[] = []
  mapReferences(schema, (reference) => {
    found.push(reference)
    return reference
  })
  return found
}

function mapMembers(value: unknown, map: (member: unknown, key: string) => unknown): unknown {
  if (typeof value !== 'object' || !value) return value
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, map(member, key)]))
}

/** A part of a schema that can stand by itself among the document's components. */
export interface Definition {
  /** `undefined` for the root, and for what the converter had to name by itself. */
  name: string | undefined
  schema: JsonSchema
}

/** A schema taken apart into its root and its `$defs`. */
export class Definitions {
  readonly root: Definition
  readonly #byPointer = new Map<string, Definition>()

  constructor({ $schema, $id, $defs, definitions, ...root }: JsonSchema) {
    this.root = { name: undefined, schema: root }
    for (const [keyword, members] of Object.entries({ $defs, definitions })) {
      for (const [name, schema] of Object.entries(members ?? {})) {
        const pointer = `#/${keyword}/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`
        this.#byPointer.set(pointer, { name: name.startsWith('__') ? undefined : name, schema })
      }
    }
  }

  /** The definition that a reference leads into, and the rest of the way; nothing if it leads elsewhere. */
  locate(reference: string): [Definition, rest: string] | undefined {
    if (!/^#(?:$|\/(?!components\/))/.test(reference)) return undefined
    const head = reference.split('/', 3).join('/')
    // Converters differ in whether they percent-encode a name.
    const found = this.#byPointer.get(head) ?? this.#byPointer.get(unescaped(head))
    return found ? [found, reference.slice(head.length)] : [this.root, reference.slice(1)]
  }

  /** A definition and all that it leads to, as text that is equal only for equal schemas. */
  fingerprint(start: Definition): string {
    const reached = new Set([start])
    for (const { schema } of reached) {
      for (const reference of referencesIn(schema))
        reached.add(this.locate(reference)?.[0] ?? start)
    }
    return JSON.stringify([...reached])
  }
}

function unescaped(pointer: string): string {
  return pointer.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent)
}
