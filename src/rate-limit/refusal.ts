import { type HttpError, ServiceUnavailableError, TooManyRequestsError } from '../http/errors.ts'
import { withType } from '../http/responses.ts'
import { type Figures, fillIn, type Writer, writerOf } from './message.ts'
import type { PolicyOptions } from './types.ts'

const defaultMessage = 'Too many requests. Try again in {retry} s.'

/** Gives the response that the options ask for, or else the error to render as any other. */
export type Refuse = (figures: Figures, headers: Record<string, string>) => Response | HttpError

export function refuserOf({ message = defaultMessage, format }: PolicyOptions): Refuse {
  const isProblem = typeof message === 'string' && !format
  const writer: Writer | undefined = isProblem ? undefined : writerOf(format ?? 'json', message)
  return (figures, headers) => {
    const filled = fillIn(message, figures)
    if (writer) return withType(writer.type, writer.write(filled), { status: 429, headers })
    const members = { retryAfter: figures.retryAfter }
    return new TooManyRequestsError(`${filled}`, { code: 'rate_limit_exceeded', headers, members })
  }
}

export function unavailable(cause?: unknown): HttpError {
  return new ServiceUnavailableError('The rate limit cannot be checked just now', {
    code: 'rate_limit_store_unavailable',
    headers: { 'Retry-After': '1' },
    cause,
  })
}
