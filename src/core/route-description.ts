import type { StandardSchema } from '../http/schema.ts'

/** A JSON Schema (draft 2020-12), written out. */
export type JsonSchema = { readonly [keyword: string]: unknown }

/**
 * One way to be let in: the name of a security scheme, or several that are needed together, each
 * with its scopes.
 */
export type SecurityRequirement = string | { readonly [scheme: string]: readonly string[] }

/** One response of a route, in full. */
export interface ResponseDescription {
  description?: string
  /** Without one, a success has what `returns` says, and a status from 400 on is an error. */
  body?: StandardSchema | JsonSchema
  /** For a stream of server-sent events: the schema of each event's data, by its name. */
  events?: { readonly [name: string]: StandardSchema | JsonSchema }
  /** The media type. Default `application/json`. */
  type?: string
  /** What each header means, by name. */
  headers?: { readonly [name: string]: string }
}

/**
 * What the OpenAPI document says of a route. None of it changes how a request is answered.
 *
 * @example
 * static input = {
 *   get: { summary: 'Read an invoice', responses: { 200: invoice, 404: 'No such invoice' } },
 * }
 */
export interface RouteDescription {
  summary?: string
  /** CommonMark. */
  description?: string
  tags?: readonly string[]
  /** What generated clients call it. By default it is made from the method and the path. */
  operationId?: string
  deprecated?: boolean
  /** Leaves it out of the document. It still answers. */
  hidden?: boolean
  /** Any one of these lets a caller in; `[]` says that none is needed. By default the guards say it. */
  security?: readonly SecurityRequirement[]
  /** The body's media types. Default `application/json`, or `multipart/form-data` if it has a file. */
  accepts?: readonly string[]
  /** By status: the schema of a JSON body, what the status means, or both and more. */
  responses?: { readonly [status: number]: StandardSchema | string | ResponseDescription }
  /** Members of the OpenAPI operation, written out. They replace the generated ones. */
  openapi?: { readonly [member: string]: unknown }
}
