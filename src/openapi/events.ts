import type { JsonSchema } from '../core/route-description.ts'

/** One event of a stream, given each name's data. On the wire `data` is text that holds JSON. */
export function eventSchema(dataByName: [name: string, data: JsonSchema][]): JsonSchema {
  const kinds = dataByName.map(([name, data]) => ({
    type: 'object',
    properties: {
      event: { const: name },
      id: { type: 'string' },
      data: { type: 'string', contentMediaType: 'application/json', contentSchema: data },
    },
    // An event without a name is a `message`.
    required: name === 'message' ? ['data'] : ['event', 'data'],
  }))
  return kinds.length ? { oneOf: kinds } : {}
}
