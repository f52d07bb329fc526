import { BadRequestError } from './errors.ts'

// Sticky, so that the path's end is found without making a match to hold it.
const plainSegments = /(?:\/[^/.%?#\\][^/%?#\\]*)*/y

/** The path of a request's URL, if it is tidy and has no escape in it. Nearly all are. */
export function plainPath(url: string): string | undefined {
  const start = url.indexOf('/', 8)
  plainSegments.lastIndex = start
  plainSegments.test(url)
  const end = plainSegments.lastIndex
  return end === url.length || url[end] === '?' ? url.slice(start, end) : undefined
}

/** The path of a request's URL exactly as it came, without the cost of parsing the URL. */
export function sentPath(url: string): string {
  const start = url.indexOf('/', 8)
  const query = url.indexOf('?', start)
  return url.slice(start, query < 0 ? undefined : query)
}

const dotSegmentOrBackslash = /\/(?:\.|%2e){1,2}(?:\/|$)|[\\#]/i

/** A path with no doubled or trailing slash and no dot segment. The root is the empty string. */
export function tidyPath(path: string): string {
  if (path === '/') return ''
  // Not every runtime normalises the request line before it hands the URL over.
  const resolved = dotSegmentOrBackslash.test(path) ? new URL(`http://_${path}`).pathname : path
  return resolved.replace(/\/+/g, '/').replace(/\/$/, '')
}

/** Percent-decodes a path or a part of one, once. */
export function decodePath(encoded: string): string {
  if (!encoded.includes('%')) return encoded
  try {
    return decodeURIComponent(encoded)
  } catch {
    throw new BadRequestError('The path is not percent-encoded UTF-8', { code: 'malformed_path' })
  }
}

/** Decodes several segments. `%2F` stays as it is, so that each slash of the result is a real one. */
export function decodeSegments(encoded: string, innerSlash = '%2F'): string {
  return encoded.includes('%') ? encoded.split(/%2f/i).map(decodePath).join(innerSlash) : encoded
}
