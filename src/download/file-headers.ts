import { contentDisposition, safeFilename } from './filename.ts'
import { canRunScripts, mediaTypeOf, unknownType } from './media-type.ts'
import type { Content, DownloadOptions } from './types.ts'

export function filenameOf({ name = '' }: Content, { filename }: DownloadOptions): string {
  return safeFilename(filename ?? name.slice(name.lastIndexOf('/') + 1))
}

/** The headers that describe a file, whichever part of it is sent. */
export function fileHeaders(content: Content, filename: string, options: DownloadOptions): Headers {
  const headers = new Headers(options.headers)
  const { etag = content.etag, lastModified = content.lastModified, inline } = options
  const type = headers.get('Content-Type') ?? options.type ?? typeOf(content, filename)
  const defaults = {
    'Content-Type': type,
    'Content-Disposition': contentDisposition(filename, inline),
    'Content-Encoding': content.encoding,
    'Content-Security-Policy': inline && canRunScripts(type) ? 'sandbox' : undefined,
    'X-Content-Type-Options': 'nosniff',
    'Accept-Ranges': content.sequential ? 'none' : 'bytes',
    'Cache-Control': 'private, no-cache',
    'Last-Modified': lastModified && httpDate(lastModified),
  }
  for (const [name, value] of Object.entries(defaults)) {
    if (value && !headers.has(name)) headers.set(name, value)
  }
  const tag = headers.get('ETag') ?? etag
  if (tag) headers.set('ETag', entityTag(tag))
  // Compression on the way would drop the length and shift every offset that a client resumes from.
  if (!content.sequential || content.size !== undefined) forbidTransforms(headers)
  return headers
}

function typeOf({ type, name = '' }: Content, filename: string): string {
  if (type && type !== unknownType) return type
  return mediaTypeOf(filename) ?? mediaTypeOf(name) ?? unknownType
}

function entityTag(text: string): string {
  if (/^(?:W\/)?"[!#-~]*"$/.test(text)) return text
  return `"${text.replace(/[^!#-~]+/g, encodeURIComponent)}"`
}

function httpDate(date: Date): string {
  if (!(date instanceof Date) || Number.isNaN(date.getTime())) {
    throw new TypeError(`download: lastModified must be a valid Date, not ${date}`)
  }
  // A date in the future would make every later version look unchanged (RFC 9110 §8.8.2.1).
  return new Date(Math.min(date.getTime(), Date.now())).toUTCString()
}

function forbidTransforms(headers: Headers): void {
  if (/\bno-transform\b/i.test(headers.get('Cache-Control') ?? '')) return
  headers.append('Cache-Control', 'no-transform')
}
