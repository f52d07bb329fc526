import type { AppState } from '../app/app-state.ts'
import { type AnyScope, exchangeBehind } from '../app/scope.ts'
import { documentOf } from './document.ts'
import type { OpenApiDocument, OpenApiOptions } from './types.ts'

/**
 * Makes a handler that answers with the document of the app it runs in. The document is made on
 * the first request. In a mounted app it names the prefix as its server, unless given `servers`.
 *
 * @example
 * router.get('/openapi.json', serveOpenApi({ info: { title: 'Invoices', version: '1.0.0' } }))
 */
export function serveOpenApi(options: OpenApiOptions = {}): (scope: AnyScope) => Promise<Response> {
  // Only finished documents are kept: on Workers, another request's promise may never resume.
  const documents = new WeakMap<AppState, OpenApiDocument>()
  return async (scope) => {
    const { app, base } = exchangeBehind(scope)
    const document = documents.get(app) ?? (await documentOf(app, options))
    documents.set(app, document)
    return Response.json(
      base && !options.servers ? { ...document, servers: [{ url: base }] } : document,
    )
  }
}
