import { openApiDocument } from 'dunder/openapi'
import { expect } from 'vitest'
import { groupApp } from '../support/group-app.ts'
import { documentErrors } from './prove.ts'

export const ok = () => 'ok'

/** An app's document, which must be valid, with the warnings that making it gave. */
export async function describeApp(app, options = {}) {
  const warnings = []
  const onWarning = (message) => warnings.push(message)
  const document = await openApiDocument(app, { ...options, onWarning })
  expect(await documentErrors(document)).toEqual([])
  return { ...document, warnings }
}

export const describeRoutes = (define, options, appOptions) =>
  describeApp(groupApp(define, appOptions).app, options)

/** The document of one POST route with these rules, and its operation. */
export async function describeRoute(rules, options) {
  const document = await describeRoutes((router) => router.post('/a', rules, ok), options)
  return { ...document, operation: document.paths['/a'].post }
}
