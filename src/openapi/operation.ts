import type { JsonSchema } from '../core/route-description.ts'
import type { StandardSchema } from '../http/schema.ts'
import { accessOf } from './access.ts'
import type { Side } from './convert.ts'
import type { Listed } from './listing.ts'
import { pascalCase } from './names.ts'
import type { ProblemSet } from './problems.ts'
import { type InputSchemas, parametersOf, requestBodyOf } from './request.ts'
import { responsesOf } from './responses.ts'
import type { SchemaSet } from './schema-set.ts'
import type { Requirement, SecuritySchemes } from './security.ts'
import type { Members, Warn } from './types.ts'

/** What the operations of one document share. */
export interface Shared {
  schemas: SchemaSet
  problems: ProblemSet
  schemes: SecuritySchemes
  /** The document's own. */
  security: Requirement[] | undefined
  warn: Warn
}

export function operationOf(listed: Listed, operationId: string, shared: Shared): Members {
  const { rules, verb, label } = listed
  const { schemas, problems, schemes } = shared
  const warn: Warn = (message) => shared.warn(`${label}: ${message}.`)
  const add = (
    source: StandardSchema | JsonSchema | undefined,
    side: Side,
    part: string,
  ): JsonSchema | undefined =>
    source &&
    schemas.add(source, {
      side,
      name: pascalCase(`${operationId} ${part}`),
      warn: (message) => warn(`${part} ${message}`),
    })

  const hasBody = !!(rules.body || rules.accepts) && verb !== 'GET' && verb !== 'HEAD'
  const input: InputSchemas = {
    params: add(rules.params, 'input', 'params'),
    query: add(rules.query, 'input', 'query'),
    headers: add(rules.headers, 'input', 'headers'),
    body: hasBody ? add(rules.body, 'input', 'body') : undefined,
  }
  const parameters = parametersOf(listed, input, schemas, warn)
  const { security, refusals } = accessOf(listed, schemes, shared.security)
  return {
    operationId,
    summary: rules.summary,
    description: rules.description,
    tags: rules.tags,
    deprecated: rules.deprecated,
    security,
    parameters: parameters.length ? parameters : undefined,
    requestBody: hasBody ? requestBodyOf(listed, input, schemas) : undefined,
    responses: responsesOf(listed, {
      refusals,
      problems,
      toSchema: (body, part) => add(body, 'output', part) ?? {},
    }),
    ...rules.openapi,
  }
}
