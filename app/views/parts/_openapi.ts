// The parts of an OpenAPI document that the page at /docs shows.
import type { OpenApiDocument } from 'dunder/openapi'

export interface Schema {
  $ref?: string
  type?: string | string[]
  format?: string
  description?: string
  const?: unknown
  enum?: unknown[]
  default?: unknown
  minimum?: number
  maximum?: number
  maxLength?: number
  items?: Schema
  properties?: Record<string, Schema>
  required?: string[]
  allOf?: Schema[]
  oneOf?: Schema[]
  contentMediaType?: string
  contentSchema?: Schema
}

export interface Message {
  $ref?: string
  description?: string
  content?: Record<string, { schema: Schema }>
}

export interface Operation {
  method: string
  path: string
  operationId: string
  summary?: string
  description?: string
  security?: object[]
  parameters?: { name: string; in: string; required?: boolean; schema: Schema }[]
  requestBody?: Message
  responses: Record<string, Message>
}

/** Every operation, with the responses that it refers to written out. */
export function operationsOf({ paths, components }: OpenApiDocument): Operation[] {
  const resolve = (response: Message): Message =>
    response.$ref ? (components.responses[nameIn(response.$ref)] as Message) : response

  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, members]) => {
      const operation = { method: method.toUpperCase(), path, ...members } as Operation
      const responses = Object.entries(operation.responses).map(([status, response]) => [
        status,
        resolve(response),
      ])
      return { ...operation, responses: Object.fromEntries(responses) }
    }),
  )
}

/** `Invoice`, for `#/components/schemas/Invoice`. */
export function nameIn(reference: string): string {
  return reference.slice(reference.lastIndexOf('/') + 1)
}
