import type {
  JsonSchema,
  RouteDescription,
  SecurityRequirement,
} from '../core/route-description.ts'
import type { StandardSchema } from '../http/schema.ts'

/** An object of the specification, with its members as written there. */
export type Members = { [member: string]: unknown }

export type Warn = (message: string) => void

/** What the routes cannot say for themselves. `app/openapi.ts` default-exports it for `dunder openapi`. */
export interface OpenApiOptions {
  /** The Info Object. Default `{ title: 'API', version: '0.0.0' }`. */
  info?: { title?: string; version?: string } & Members
  /** Where the app is served, with the prefix that it is mounted under. */
  servers?: readonly ({ url: string } & Members)[]
  /** The tags' order and descriptions. */
  tags?: readonly ({ name: string } & Members)[]
  /** Security Scheme Objects by name. `bearer` is there already, for a token in `Authorization`. */
  securitySchemes?: { readonly [name: string]: { type: string } & Members }
  /** For the routes that have none of their own, and none from a guard. */
  security?: readonly SecurityRequirement[]
  /**
   * The JSON that the app's error handler answers with, in place of problem documents.
   * In `app/openapi.ts` it also types the `error` of the client's failures.
   */
  errors?: StandardSchema
  /** What holds for every route at and below a path, unless a longer path or the route says otherwise. */
  under?: { readonly [path: string]: Omit<RouteDescription, 'operationId'> }
  /** Hears of whatever the document could not show. Default: the app's log. */
  onWarning?: Warn
}

/** An OpenAPI 3.1 document, ready for `JSON.stringify`. */
export interface OpenApiDocument {
  openapi: string
  info: { title: string; version: string } & Members
  servers?: ({ url: string } & Members)[]
  tags?: ({ name: string } & Members)[]
  security?: Record<string, string[]>[]
  /** Operations by path, then by method in lower case. */
  paths: Record<string, Record<string, Members>>
  components: {
    schemas: Record<string, JsonSchema>
    responses: Record<string, Members>
    securitySchemes?: Record<string, Members>
  }
}
