import type { JsonSchema, ResponseDescription } from '../core/route-description.ts'
import type { StandardSchema } from '../http/schema.ts'
import { isStandardSchema } from './convert.ts'
import { eventSchema } from './events.ts'
import type { Listed } from './listing.ts'
import { isRefusal, type ProblemSet, type Refusal } from './problems.ts'
import type { Members } from './types.ts'

/** What writing the responses of one operation needs. */
export interface ResponseParts {
  /** The statuses with which its guards, limits and `security` turn callers away. */
  refusals: Set<number>
  problems: ProblemSet
  /** `part` is what names and warnings call the schema. */
  toSchema(body: StandardSchema | JsonSchema, part: string): JsonSchema
}

/** What the route says it answers, and the problems that its input and its guards can lead to. */
export function responsesOf(listed: Listed, parts: ResponseParts): Record<string, Members> {
  const { returns } = listed.rules
  const described = { ...listed.rules.responses }
  if (returns && !Object.keys(described).some(holdsData)) described[200] = {}

  const responses: Record<string, Members> = {}
  for (const [status, given] of Object.entries(described)) {
    if (!/^[1-5]\d\d$/.test(status)) {
      throw new RangeError(`${listed.label}: responses has ${status}, which is not a status`)
    }
    const response = inFull(given)
    const content =
      ownContent(status, response, returns, parts) ??
      (Number(status) >= 400 ? parts.problems.contentOf(status) : undefined)
    responses[status] = responseOf(status, response, content)
  }
  if (!Object.keys(responses).some((status) => Number(status) < 400)) {
    responses['2XX'] = { description: 'Success.', content: { '*/*': { schema: {} } } }
  }
  for (const status of refusalsOf(listed, parts.refusals)) {
    responses[status] ??= parts.problems.refer(status)
  }
  return responses
}

/** The statuses that `returns` applies to. */
function holdsData(status: string): boolean {
  return /^2(?!0[456])/.test(status)
}

function inFull(given: StandardSchema | string | ResponseDescription): ResponseDescription {
  if (typeof given === 'string') return { description: given }
  return isStandardSchema(given) ? { body: given } : given
}

function ownContent(
  status: string,
  { body, type, events }: ResponseDescription,
  returns: StandardSchema | undefined,
  { toSchema }: ResponseParts,
): Members | undefined {
  const part = `response ${status}`
  if (events) {
    const data = Object.entries(events).map(([name, schema]): [string, JsonSchema] => [
      name,
      toSchema(schema, `event ${name}`),
    ])
    return { [type ?? 'text/event-stream']: { schema: eventSchema(data) } }
  }
  if (body) return { [type ?? 'application/json']: { schema: toSchema(body, part) } }
  if (returns && holdsData(status) && (!type || /[/+]json\b/i.test(type))) {
    const schema = toSchema(returns, part)
    return { [type ?? (isText(schema) ? 'text/plain' : 'application/json')]: { schema } }
  }
  return type ? { [type]: { schema: {} } } : undefined
}

/** A handler's string is sent as plain text. A date is described as a string too, and is sent as JSON. */
function isText({ type, format }: JsonSchema): boolean {
  return type === 'string' && format !== 'date-time'
}

const meanings = ['Information.', 'Success.', 'Redirection.', 'Refusal.', 'Failure.']

function responseOf(status: string, given: ResponseDescription, content?: Members): Members {
  const { description = meanings[Number(status[0]) - 1], headers } = given
  const described = Object.entries(headers ?? {}).map(([name, meaning]) => [
    name,
    { description: meaning, schema: { type: 'string' } },
  ])
  return { description, headers: headers && Object.fromEntries(described), content }
}

function refusalsOf({ rules, parameters }: Listed, ofAccess: Set<number>): Refusal[] {
  const hasSchema = !!(rules.params || rules.query || rules.headers || rules.body)
  const applies: [Refusal, boolean][] = [
    [400, hasSchema || parameters.length > 0],
    [404, parameters.length > 0],
    [413, !!rules.body],
    [415, !!rules.body],
    [422, hasSchema],
  ]
  const ofInput = applies.filter(([, isPossible]) => isPossible).map(([status]) => status)
  const statuses = [...ofInput, ...[...ofAccess].filter(isRefusal)]
  return [...statuses.sort(), 'default']
}
