import { HttpError, NotFoundError, ServiceUnavailableError } from '../http/errors.ts'

/**
 * 503: the version of a file that a response was begun for is gone. Asking again gets the new one.
 *
 * @example
 * if (upstream.status === 412) throw new FileChangedError()
 */
export class FileChangedError extends ServiceUnavailableError {
  constructor() {
    super('The file changed while it was being read', {
      code: 'file_changed',
      headers: { 'Retry-After': '1' },
    })
  }
}

export function fileNotFound(): HttpError {
  return new NotFoundError('There is no such file', { code: 'file_not_found' })
}

export function preconditionFailed(header: string): HttpError {
  return new HttpError(412, `The file does not meet the request's ${header} condition`)
}

export function rangeNotSatisfiable(size: number): HttpError {
  return new HttpError(416, `The range lies outside the file's ${size} bytes`, {
    headers: { 'Content-Range': `bytes */${size}` },
  })
}
