import { type HttpError, ServiceUnavailableError, TooManyRequestsError } from '../http/errors.ts'
import type { Problem } from '../http/problem.ts'
import { withType } from '../http/responses.ts'
import { type Figures, fillIn, templateOf, writerOf } from './message.ts'
import type { PolicyOptions } from './types.ts'

const defaultMessage = 'Too many requests. Try again in {retry} s.'

/** Gives the response that the options ask for, or else the error to render as any other. */
export type Refuse = (figures: Figures, headers: Record<string, string>) => Response | HttpError

export function refuserOf(options: PolicyOptions): Refuse {
  const problemOf = problemMakerOf(options)
  if (problemOf) {
    return (figures, headers) => {
      const { message, code, members } = problemOf(figures)
      return new TooManyRequestsError(message, { code, headers, members })
    }
  }
  const { message = defaultMessage, format = 'json' } = options
  const { type, write } = writerOf(format, message)
  return (figures, headers) =>
    withType(type, write(fillIn(message, figures)), { status: 429, headers })
}

/** Makes the function that describes a refusal as a problem, unless the options ask for another form. */
export function problemMakerOf(
  options: PolicyOptions,
): ((figures: Figures) => Problem) | undefined {
  const { message = defaultMessage, format } = options
  if (typeof message !== 'string' || format) return undefined
  const fill = templateOf(message)
  const title = 'Too Many Requests'
  return (figures) => ({
    status: 429,
    title,
    code: 'rate_limit_exceeded',
    message: fill(figures) || title,
    members: { retryAfter: figures.retryAfter },
  })
}

export function unavailable(cause?: unknown): HttpError {
  return new ServiceUnavailableError('The rate limit cannot be checked just now', {
    code: 'rate_limit_store_unavailable',
    headers: { 'Retry-After': '1' },
    cause,
  })
}
