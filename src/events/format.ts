// The text of an event stream, as the HTML standard defines it in "Server-sent events".
// The standard cannot say why a stream ended, so Dunder says it in a comment. `dunder/client` reads
// that comment, and other clients pass over it.
import type { HttpError } from '../http/errors.ts'
import { standardMembers } from '../http/problem.ts'
import type { EventMessage } from './types.ts'

export const heartbeatText = ':\n\n'

export const endText = ':dunder-end\n\n'

/** Runtimes and proxies hold the headers back until the body has begun. */
export function openingText(retry: number | undefined): string {
  return retry === undefined ? heartbeatText : `retry: ${retry}\n\n`
}

export function failureText(error: HttpError): string {
  return `:dunder-error ${JSON.stringify({ ...error.members, ...standardMembers(error) })}\n\n`
}

export function messageText(message: EventMessage): string {
  checkMessage(message)
  const { event, id, data } = message
  const name = event === undefined ? '' : `event: ${event}\n`
  const position = id === undefined ? '' : `id: ${id}\n`
  // JSON escapes line breaks, so the data is always one line.
  return `${name}${position}data: ${JSON.stringify(data) ?? ''}\n\n`
}

const members = ['event', 'id', 'data']

function checkMessage(message: EventMessage): void {
  const isObject = typeof message === 'object' && message !== null && !Array.isArray(message)
  const keys = isObject ? Object.keys(message) : []
  const stray = keys.find((key) => !members.includes(key))
  if (!keys.length || stray !== undefined) {
    const found = stray === undefined ? '' : `, and has no ${JSON.stringify(stray)}`
    throw new TypeError(`An event is { event, id, data }${found}. Yield { data: value }.`)
  }
  const { event, id } = message
  if (event !== undefined && !(typeof event === 'string' && /^[^\r\n]+$/.test(event))) {
    throw new TypeError(`An event's name must be one line of text, not ${JSON.stringify(event)}.`)
  }
  if (id !== undefined && !Number.isFinite(id) && !survivesHeader(id)) {
    throw new TypeError(
      `An event's id must be a number, or printable ASCII with no space at either end, not ${JSON.stringify(id)}. Use encodeURIComponent().`,
    )
  }
}

/** An id comes back in a header. Headers are trimmed, and runtimes differ on bytes past ASCII. */
function survivesHeader(id: unknown): boolean {
  return typeof id === 'string' && /^[ -~]*$/.test(id) && id === id.trim()
}
