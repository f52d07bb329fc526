import { listsTag, strongly, weakly } from '../http/entity-tags.ts'
import { preconditionFailed } from './errors.ts'
import { parseHttpDate } from './http-date.ts'

/**
 * Weighs the request's conditions against the headers of the file, in the order of RFC 9110
 * §13.2.2. Says whether the answer is a 304, and throws a 412 where that is due.
 */
export function isNotModified({ method, headers }: Request, file: Headers): boolean {
  const etag = file.get('ETag')
  const modified = parseHttpDate(file.get('Last-Modified'))

  const ifMatch = headers.get('If-Match')
  if (ifMatch !== null) {
    if (!listsTag(ifMatch, etag, strongly)) throw preconditionFailed('If-Match')
  } else if (modified > parseHttpDate(headers.get('If-Unmodified-Since'))) {
    throw preconditionFailed('If-Unmodified-Since')
  }

  const onlyReads = method === 'GET' || method === 'HEAD'
  const ifNoneMatch = headers.get('If-None-Match')
  if (ifNoneMatch === null) {
    return onlyReads && modified <= parseHttpDate(headers.get('If-Modified-Since'))
  }
  if (!listsTag(ifNoneMatch, etag, weakly)) return false
  if (!onlyReads) throw preconditionFailed('If-None-Match')
  return true
}

/** Whether the part that the client already has, if it names one, is of this very file. */
export function mayResume({ headers }: Request, file: Headers): boolean {
  const ifRange = headers.get('If-Range')
  if (ifRange === null) return true
  return (
    strongly(ifRange, file.get('ETag')) ||
    parseHttpDate(ifRange) === parseHttpDate(file.get('Last-Modified'))
  )
}
