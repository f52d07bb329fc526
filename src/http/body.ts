import type { Awaitable } from './awaitable.ts'
import { UnsupportedMediaTypeError } from './errors.ts'
import { checkKey, malformed, nestFields, readPairs } from './form.ts'
import { type Limits, limitExceeded } from './limits.ts'
import type { Bytes } from './read-bytes.ts'
import { UploadedFile } from './uploaded-file.ts'

export interface ParsedBody {
  value: unknown
  /** Each upload with the name of its field, in the order sent. */
  files: [string, UploadedFile][]
}

const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true })

/** Decodes text. A byte-order mark outranks the declared charset, and is dropped. */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  const [first, second] = bytes
  if (first === 0xff && second === 0xfe) charset = 'utf-16le'
  else if (first === 0xfe && second === 0xff) charset = 'utf-16be'
  else if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) charset = undefined
  let decoder = utf8
  try {
    if (charset && charset !== 'utf-8') decoder = new TextDecoder(charset, { fatal: true })
  } catch {
    throw new UnsupportedMediaTypeError(`The charset ${charset} is not supported`)
  }
  try {
    return decoder.decode(bytes)
  } catch {
    throw malformed(`The text is not valid ${decoder.encoding}; send that, or declare its charset`)
  }
}

export function charsetOf(contentType: string | undefined): string | undefined {
  return contentType && /;\s*charset="?([^";\s]+)/i.exec(contentType)?.[1]?.toLowerCase()
}

export function parseJson(source: string, limits: Limits): unknown {
  let value: unknown
  try {
    value = JSON.parse(source)
  } catch (error) {
    throw malformed(`The body is not valid JSON: ${(error as Error).message}`)
  }
  checkJson(value, 1, limits)
  return value
}

function checkJson(value: unknown, depth: number, limits: Limits): void {
  if (typeof value !== 'object' || !value) return
  if (depth > limits.depth) throw limitExceeded(limits, 'depth')
  if (Array.isArray(value)) for (const item of value) checkJson(item, depth + 1, limits)
  else {
    for (const key in value) {
      checkKey(key)
      checkJson(value[key as keyof object], depth + 1, limits)
    }
  }
}

/** Parses a body as its `Content-Type` says. No body and no claim of JSON is no parameters. */
export function parseBody(bytes: Bytes, headers: Headers, limits: Limits): Awaitable<ParsedBody> {
  const contentType = headers.get('Content-Type') ?? ''
  const [, type = '', parameters = ''] = /^([^;\s]*)(.*)/.exec(contentType) ?? []
  const mediaType = type.toLowerCase()
  const charset = charsetOf(parameters)
  const encoding = headers.get('Content-Encoding')
  if (encoding && encoding.toLowerCase() !== 'identity') {
    throw new UnsupportedMediaTypeError(`The encoding ${encoding} is not supported`)
  }
  if (/^application\/(?:.+\+)?json$/.test(mediaType)) {
    return { value: parseJson(decodeText(bytes, charset), limits), files: [] }
  }
  if (!bytes.length) return { value: {}, files: [] }
  if (mediaType === 'multipart/form-data') {
    return parseMultipart(bytes, mediaType + parameters.replace(/boundary=/i, 'boundary='), limits)
  }
  if (mediaType === 'application/x-www-form-urlencoded') {
    // Escapes stand for single bytes, which in UTF-16 text can only be UTF-8.
    const escapes = charset?.startsWith('utf') ? undefined : charset
    const pairs = readPairs(decodeText(bytes, charset), limits, (run) => decodeText(run, escapes))
    return { value: nestFields(pairs, limits), files: [] }
  }
  throw new UnsupportedMediaTypeError(`Send JSON or a form, not ${type || 'an untyped body'}`)
}

async function parseMultipart(bytes: Bytes, type: string, limits: Limits): Promise<ParsedBody> {
  const form = await new Response(bytes, { headers: { 'Content-Type': type } })
    .formData()
    .catch((error: Error) => {
      throw malformed(`The body is not a valid multipart form: ${error.message}`)
    })
  const pairs: [string, unknown][] = []
  const files: ParsedBody['files'] = []
  for (const [key, value] of form) {
    if (typeof value === 'string') pairs.push([key, value])
    // A file input left empty is sent as a part with no name and no bytes.
    else if (value.name || value.size) {
      const upload: [string, UploadedFile] = [key, new UploadedFile(value)]
      if (files.push(upload) > limits.files) throw limitExceeded(limits, 'files')
      pairs.push(upload)
    }
    if (pairs.length > limits.fields) throw limitExceeded(limits, 'fields')
  }
  return { value: nestFields(pairs, limits), files }
}
