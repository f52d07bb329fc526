import { BadRequestError } from './errors.ts'

/** The path of a request's URL exactly as it came, without the cost of parsing the URL. */
export function sentPath(url: string): string {
  const start = url.indexOf('/', 8)
  const query = url.indexOf('?', start)
  return url.slice(start, query < 0 ? undefined : query)
}

const mayBeUntidy = /\/[/.%]|\/$|[\\#]/
const dotSegmentOrBackslash = /\/(?:\.|%2e){1,2}(?:\/|$)|[\\#]/i

/** A path with no doubled or trailing slash and no dot segment. The root is the empty string. */
export function tidyPath(path: string): string {
  if (!mayBeUntidy.test(path)) return path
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
