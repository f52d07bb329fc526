import {
  BadRequestError,
  ConflictError,
  ContentTooLargeError,
  ForbiddenError,
  HttpError,
  MethodNotAllowedError,
  NotFoundError,
  ServerError,
  ServiceUnavailableError,
  TooManyRequestsError,
  UnauthorizedError,
  UnsupportedMediaTypeError,
  ValidationError,
} from 'dunder'
import { describe, expect, it } from 'vitest'

describe('HttpError', () => {
  it.each([
    [400, 'bad_request', BadRequestError],
    [401, 'unauthorized', UnauthorizedError],
    [403, 'forbidden', ForbiddenError],
    [404, 'not_found', NotFoundError],
    [409, 'conflict', ConflictError],
    [413, 'content_too_large', ContentTooLargeError],
    [415, 'unsupported_media_type', UnsupportedMediaTypeError],
    [429, 'too_many_requests', TooManyRequestsError],
    [500, 'internal_server_error', ServerError],
    [503, 'service_unavailable', ServiceUnavailableError],
  ])('has a class for %i, whose code is %s', (status, code, Class) => {
    expect(new Class()).toBeInstanceOf(HttpError)
    expect(new Class()).toMatchObject({ status, code })
    const own = new Class('Why', { code: 'own', cause: 1 })
    expect([own.status, own.message, own.code, own.cause]).toEqual([status, 'Why', 'own', 1])
  })

  it('takes its title for a message when it has none', () => {
    expect(new HttpError(410).message).toBe('Gone')
  })

  it('has a code for a status it has no name for', () => {
    expect(new HttpError(599).code).toBe('http_599')
  })

  it.each([200, 399, 600, Number.NaN])('refuses the status %d', (status) => {
    expect(() => new HttpError(status)).toThrow(RangeError)
  })

  it('carries Allow on a 405, beside other headers', () => {
    const { headers } = new MethodNotAllowedError(['GET', 'PUT'], 'No', { headers: { A: '1' } })
    expect(headers).toEqual({ A: '1', Allow: 'GET, PUT' })
  })

  it('carries the errors by field on a 422', () => {
    const errors = { email: ['Is taken'] }
    expect(new ValidationError(errors)).toMatchObject({
      status: 422,
      code: 'validation_failed',
      errors,
      members: { errors },
    })
  })
})
