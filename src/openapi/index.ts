export type { RouteDescription } from '../core/route-description.ts'
export { openApiDocument } from './document.ts'
export { serveOpenApi } from './serve.ts'
export type { OpenApiDocument, OpenApiOptions } from './types.ts'
