import { toFields } from './fields.ts'

/** Writes data as JSON, or as a multipart form if it holds a file. What is a body already stays one. */
export function writeBody(body: unknown, headers: Headers): BodyInit | undefined {
  const kinds = [Blob, FormData, URLSearchParams, ReadableStream, ArrayBuffer]
  if (
    body === undefined ||
    ArrayBuffer.isView(body) ||
    kinds.some((Kind) => body instanceof Kind)
  ) {
    if (isMislabelled(body, headers)) headers.delete('Content-Type')
    return body as BodyInit | undefined
  }
  let hasFile = false
  const json = JSON.stringify(body, (_, value) => {
    hasFile ||= value instanceof Blob
    return value
  })
  if (!hasFile) {
    if (!headers.has('Content-Type')) headers.set('Content-Type', 'application/json')
    return json
  }
  // Only the runtime knows the boundary, and it writes no type over one that is set.
  headers.delete('Content-Type')
  const form = new FormData()
  for (const [key, value] of toFields(body)) {
    if (typeof value === 'string') form.append(key, value)
    // Bun would send a bare blob with an empty name, which is how "no file" is spelled.
    else form.append(key, value, (value as File).name || 'blob')
  }
  return form
}

/** Whether the body has a type of its own, which a header that is meant for JSON calls would hide. */
function isMislabelled(body: unknown, headers: Headers): boolean {
  // No header that was written beforehand can have the form's boundary.
  if (body instanceof FormData) return true
  const hasOwnType =
    body instanceof URLSearchParams || (body instanceof Blob && !/^$|json/.test(body.type))
  return hasOwnType && /json/i.test(headers.get('Content-Type') ?? '')
}
