import type { JsonSchema } from '../core/route-description.ts'
import type { Members } from './types.ts'

/** The bodies that `HttpError`s are rendered as. */
export const problemSchemas: Record<string, JsonSchema> = {
  Problem: {
    description: 'A problem document (RFC 9457). It may have further members.',
    type: 'object',
    properties: {
      type: { type: 'string' },
      title: { type: 'string' },
      status: { type: 'integer', minimum: 400, maximum: 599 },
      code: { type: 'string', description: 'A stable name for programs to switch on.' },
      detail: { type: 'string' },
    },
    required: ['type', 'title', 'status', 'code', 'detail'],
  },
  ValidationProblem: {
    allOf: [
      { $ref: '#/components/schemas/Problem' },
      {
        type: 'object',
        properties: {
          errors: {
            description:
              'Messages by field. A nested field is named by its path: `lines.0.amount`.',
            type: 'object',
            additionalProperties: { type: 'array', items: { type: 'string' } },
          },
        },
        required: ['errors'],
      },
    ],
  },
}

/** The refusals that the framework makes by itself, as their name and meaning. */
const refusals = {
  400: ['BadRequest', 'The request cannot be read.'],
  401: ['Unauthorized', 'Credentials are missing or wrong.'],
  403: ['Forbidden', 'The credentials do not allow this.'],
  404: ['NotFound', 'There is nothing at this path.'],
  413: ['ContentTooLarge', 'The request is past a limit of size.'],
  415: ['UnsupportedMediaType', 'The body is of a type, charset or encoding that is not read.'],
  422: ['ValidationFailed', 'The input broke its rules.'],
  429: ['TooManyRequests', 'The caller is past a limit of rate.'],
  default: ['Problem', 'Any other refusal or failure.'],
} as const

export type Refusal = keyof typeof refusals

export function isRefusal(status: number): status is Refusal & number {
  return status in refusals
}

const retryHeaders = {
  'Retry-After': { description: 'The seconds to wait.', schema: { type: 'integer' } },
}

/** The document's `components.responses`: the refusals that some operation has. */
export class ProblemSet {
  readonly components: Record<string, Members> = {}
  readonly #ownShape: JsonSchema | undefined

  /** `ownShape` is what the app's error handler sends in place of problem documents. */
  constructor(ownShape?: JsonSchema) {
    this.#ownShape = ownShape
  }

  contentOf(status: number | string): Members {
    if (this.#ownShape) return { 'application/json': { schema: this.#ownShape } }
    const name = String(status) === '422' ? 'ValidationProblem' : 'Problem'
    return { 'application/problem+json': { schema: { $ref: `#/components/schemas/${name}` } } }
  }

  refer(status: Refusal): Members {
    const [name, description] = refusals[status]
    const headers = status === 429 ? retryHeaders : undefined
    this.components[name] ??= { description, headers, content: this.contentOf(status) }
    return { $ref: `#/components/responses/${name}` }
  }
}
