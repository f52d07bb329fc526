import { stateOf } from '../core/app-state.ts'
import type { AppState } from '../core/contracts.ts'
import type { App } from '../core/scope-types.ts'
import { listOperations } from './listing.ts'
import { operationOf, type Shared } from './operation.ts'
import { operationIds } from './operation-ids.ts'
import { ProblemSet, problemSchemas } from './problems.ts'
import { SchemaSet } from './schema-set.ts'
import { SecuritySchemes } from './security.ts'
import type { OpenApiDocument, OpenApiOptions, Warn } from './types.ts'

/**
 * Describes every route of an app, however it was declared. It loads them all and runs no handler.
 *
 * @example
 * const document = await openApiDocument(app, { info: { title: 'Invoices', version: '1.0.0' } })
 */
export async function openApiDocument(
  app: App,
  options: OpenApiOptions = {},
): Promise<OpenApiDocument> {
  return documentOf(stateOf(app), options)
}

export async function documentOf(app: AppState, options: OpenApiOptions): Promise<OpenApiDocument> {
  const { info, servers, tags, security, errors, under = {} } = options
  const warn = onceEach(options.onWarning ?? ((message) => app.log(`OpenAPI: ${message}`)))
  const schemas = new SchemaSet(errors ? {} : problemSchemas)
  const problems = new ProblemSet(
    errors &&
      schemas.addNamed(errors, {
        side: 'output',
        name: 'ErrorBody',
        warn: (message) => warn(`The errors option ${message}.`),
      }),
  )
  const schemes = new SecuritySchemes(options.securitySchemes)
  const usualSecurity = security && schemes.require(security, 'The security option')
  const shared: Shared = { schemas, problems, schemes, security: usualSecurity, warn }

  const paths: OpenApiDocument['paths'] = {}
  for (const [listed, id] of operationIds(await listOperations(app, under, warn), warn)) {
    const { path, verb } = listed
    paths[path] = { ...paths[path], [verb.toLowerCase()]: operationOf(listed, id, shared) }
  }

  const hasSchemes = Object.keys(schemes.components).length > 0
  const document = {
    openapi: '3.1.0',
    info: { title: 'API', version: '0.0.0', ...info },
    servers,
    tags,
    security: usualSecurity,
    paths: Object.fromEntries(Object.entries(paths).sort(([a], [b]) => (a < b ? -1 : 1))),
    components: {
      schemas: schemas.components,
      responses: problems.components,
      securitySchemes: hasSchemes ? schemes.components : undefined,
    },
  }
  // This drops what is undefined, and leaves the caller nothing that the routes also hold.
  return JSON.parse(JSON.stringify(document))
}

/** A route with optional segments is met once for each of its forms. */
function onceEach(warn: Warn): Warn {
  const said = new Set<string>()
  return (message) => {
    if (!said.has(message)) warn(message)
    said.add(message)
  }
}
