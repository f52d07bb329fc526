import type { AppState } from '../core/contracts.ts'
import { exchangeOf } from '../core/scope.ts'
import type { AnyScope } from '../core/scope-types.ts'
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
    const { app } = exchangeOf(scope)
    const { base } = scope.request
    const document = documents.get(app) ?? (await documentOf(app, options))
    documents.set(app, document)
    return Response.json(
      base && !options.servers ? { ...document, servers: [{ url: base }] } : document,
    )
  }
}
