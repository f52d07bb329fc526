import { isNotModified, mayResume } from './conditions.ts'
import { fileHeaders, filenameOf } from './file-headers.ts'
import { multipart, type Part } from './multipart.ts'
import { contentRange, selectRanges } from './ranges.ts'
import type { Content, DownloadOptions, Served } from './types.ts'

/** An answer that has been decided on, with nothing read yet. */
export interface Plan {
  readonly served: Served
  readonly headers: Headers
  /** The body, if one is due. A stream of unknown size is one range of infinite length. */
  readonly parts?: Part[]
}

export function noBody(status: number): Served {
  return {
    status,
    offset: 0,
    length: 0,
    ranges: [],
    size: undefined,
    filename: undefined,
    offloaded: false,
  }
}

export function lengthOf(parts: readonly Part[]): number {
  return parts.reduce((sum, { length }) => sum + length, 0)
}

/** Decides the status, the headers and which bytes to send. Throws a 412 or a 416. */
export function planAnswer(request: Request, content: Content, options: DownloadOptions): Plan {
  const { size, path } = content
  const filename = filenameOf(content, options)
  const headers = fileHeaders(content, filename, options)
  const empty = { ...noBody(200), size, filename }

  // The server in front could neither keep the pace nor tell when the file may go.
  const handOver = path && !options.delay && !options.deleteAfterSend && options.offload?.(path)
  if (handOver) {
    // It answers conditions and ranges too, against validators of its own.
    for (const name of ['ETag', 'Last-Modified', 'Accept-Ranges']) headers.delete(name)
    headers.set(...handOver)
    return { headers, served: { ...empty, offloaded: true } }
  }

  if (isNotModified(request, headers)) {
    for (const name of ['Type', 'Disposition', 'Encoding']) headers.delete(`Content-${name}`)
    return { headers, served: { ...empty, status: 304 } }
  }

  const asked = request.method === 'GET' && !content.sequential && request.headers.get('Range')
  const isPartial = asked && size !== undefined && mayResume(request, headers)
  const ranges = isPartial ? selectRanges(asked, size) : []
  const [first] = ranges
  if (first && size) {
    const served = { ...empty, status: 206, offset: first.offset, length: lengthOf(ranges), ranges }
    if (ranges.length === 1) {
      headers.set('Content-Range', contentRange(first, size))
      return withBody(served, headers, ranges)
    }
    // A Content-Encoding would be taken to cover the framing too, so such a file goes whole.
    if (!headers.has('Content-Encoding')) {
      const { type, parts } = multipart(ranges, size, headers.get('Content-Type') as string)
      headers.set('Content-Type', type)
      return withBody(served, headers, parts)
    }
  }

  const everything = { offset: 0, length: size ?? Infinity }
  const whole = withBody({ ...empty, length: size }, headers, [everything])
  return request.method === 'HEAD' ? { headers: whole.headers, served: empty } : whole
}

function withBody(served: Served, headers: Headers, parts: Part[]): Plan {
  const length = lengthOf(parts)
  if (length < Infinity) headers.set('Content-Length', `${length}`)
  return { served, headers, parts }
}
