import type { JsonSchema, ResponseDescription } from '../core/route-description.ts'
import type { StandardSchema } from '../http/schema.ts'
import { isStandardSchema } from './convert.ts'
import type { Listed } from './listing.ts'
import { type ProblemSet, problemContent, type Refusal } from './problems.ts'
import type { Members } from './types.ts'

type ToSchema = (body: StandardSchema | JsonSchema, status: string) => JsonSchema

/** What the route says it answers, and the problems that its input and security can lead to. */
export function responsesOf(
  listed: Listed,
  security: Record<string, string[]>[],
  problems: ProblemSet,
  toSchema: ToSchema,
): Record<string, Members> {
  const responses: Record<string, Members> = {}
  for (const [status, given] of Object.entries(listed.rules.responses ?? {})) {
    if (!/^[1-5]\d\d$/.test(status)) {
      throw new RangeError(`${listed.label}: responses has ${status}, which is not a status`)
    }
    responses[status] = responseOf(status, inFull(given), toSchema)
  }
  if (!Object.keys(responses).some((status) => Number(status) < 400)) {
    responses['2XX'] = { description: 'Success.', content: { '*/*': { schema: {} } } }
  }
  for (const status of refusalsOf(listed, security)) responses[status] ??= problems.refer(status)
  return responses
}

function inFull(given: StandardSchema | string | ResponseDescription): ResponseDescription {
  if (typeof given === 'string') return { description: given }
  return isStandardSchema(given) ? { body: given } : given
}

const meanings = ['Information.', 'Success.', 'Redirection.', 'Refusal.', 'Failure.']

function responseOf(status: string, given: ResponseDescription, toSchema: ToSchema): Members {
  const { description = meanings[Number(status[0]) - 1], body, type, headers } = given
  const own = (body || type) && {
    [type ?? 'application/json']: { schema: body ? toSchema(body, status) : {} },
  }
  const content = own || (Number(status) >= 400 && problemContent(status))
  const described = Object.entries(headers ?? {}).map(([name, meaning]) => [
    name,
    { description: meaning, schema: { type: 'string' } },
  ])
  return {
    description,
    ...(headers && { headers: Object.fromEntries(described) }),
    ...(content && { content }),
  }
}

function refusalsOf(
  { rules, parameters }: Listed,
  security: Record<string, string[]>[],
): Refusal[] {
  const hasSchema = !!(rules.params || rules.query || rules.headers || rules.body)
  const scopes = security.flatMap((requirement) => Object.values(requirement).flat())
  const applies: [Refusal, boolean][] = [
    [400, hasSchema || parameters.length > 0],
    [401, security.length > 0],
    [403, scopes.length > 0],
    [404, parameters.length > 0],
    [413, !!rules.body],
    [415, !!rules.body],
    [422, hasSchema],
    ['default', true],
  ]
  return applies.filter(([, isPossible]) => isPossible).map(([status]) => status)
}
