import { UnsupportedMediaTypeError } from './errors.ts'
import { checkKey, isNested, malformed, nestFields, readPairs } from './form.ts'
import { checkLimit, type Limits } from './limits.ts'
import type { Bytes } from './read-bytes.ts'
import { UploadedFile } from './uploaded-file.ts'

export interface ParsedBody {
  value: unknown
  /** Each upload with the name of its field, in the order sent. */
  files: [string, UploadedFile][]
}

const byteOrderMarks: Record<string, string> = {
  '255,254': 'utf-16le',
  '254,255': 'utf-16be',
  '239,187': 'utf-8',
}

const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true })

/** Decodes text. A byte-order mark outranks the declared charset, and is dropped. */
export function decodeText(bytes: Uint8Array, charset = 'utf-8'): string {
  const first = bytes[0] ?? 0
  const label = (first > 127 && byteOrderMarks[`${first},${bytes[1]}`]) || charset
  let decoder: TextDecoder | undefined
  try {
    decoder = label === 'utf-8' ? utf8 : new TextDecoder(label, { fatal: true })
    return decoder.decode(bytes)
  } catch {
    throw decoder
      ? malformed(`The text is not valid ${label}; declare its charset`)
      : new UnsupportedMediaTypeError(`Unknown charset ${label}`)
  }
}

/** What follows `name` in MIME headers. Backslashes are not escapes: browsers send them as they are. */
function attribute(headers: string, name: string): string | undefined {
  return RegExp(`[;\n]\t? *${name} *("?)(.*?)\\1(?![^;\\s])`, 'i').exec(headers)?.[2]
}

export function charsetOf(contentType = ''): string | undefined {
  return contentType.includes(';') ? attribute(contentType, 'charset=')?.toLowerCase() : undefined
}

export function parseJson(source: string, limits: Limits): unknown {
  let value: unknown
  try {
    value = JSON.parse(source)
  } catch (error) {
    throw malformed(`The body is not JSON: ${error}`)
  }
  checkJson(value, 1, limits)
  return value
}

function checkJson(value: unknown, depth: number, limits: Limits): void {
  if (!isNested(value)) return
  checkLimit(limits, 'depth', depth)
  if (Array.isArray(value)) for (const item of value) checkJson(item, depth + 1, limits)
  else for (const key in value) checkJson(value[checkKey(key)], depth + 1, limits)
}

/** Parses a body as its `Content-Type` says. No body and no claim of JSON is no parameters. */
export function parseBody(bytes: Bytes, headers: Headers, limits: Limits): ParsedBody {
  const contentType = headers.get('content-type') ?? ''
  const isPlainJson = contentType === 'application/json'
  const type = isPlainJson ? contentType : contentType.replace(/[;\s].*/, '').toLowerCase()
  const charset = charsetOf(contentType)
  const encoding = headers.get('content-encoding')
  if (encoding && !/^identity$/i.test(encoding)) {
    throw new UnsupportedMediaTypeError(`Unknown encoding ${encoding}`)
  }
  if (isPlainJson || /^application\/(.+\+)?json$/.test(type)) {
    return { value: parseJson(decodeText(bytes, charset), limits), files: [] }
  }
  let pairs: [string, unknown][] = []
  if (type === 'application/x-www-form-urlencoded') {
    // Escapes stand for single bytes, which in UTF-16 text can only be UTF-8.
    pairs = readPairs(decodeText(bytes, charset), limits, (run) =>
      decodeText(run, charset?.replace(/^utf.*/, 'utf-8')),
    )
  } else if (bytes.length) {
    if (type !== 'multipart/form-data') {
      throw new UnsupportedMediaTypeError(`Send JSON or a form, not "${type}"`)
    }
    pairs = readParts(bytes, contentType, limits)
  }
  // Whatever is not text is an upload.
  const files = pairs.filter(([, value]) => isNested(value)) as ParsedBody['files']
  checkLimit(limits, 'files', files.length)
  return { value: nestFields(pairs, limits), files }
}

/**
 * The runtimes' own parsers disagree: they drop a truncated part, garble a charset, or take an
 * empty file input for text, all in silence.
 */
function readParts(bytes: Bytes, contentType: string, limits: Limits): [string, unknown][] {
  const charset = charsetOf(contentType)
  const delimiter = `\r\n--${attribute(contentType, 'boundary=')}`
  // With one character for each byte, a place in the text is a place in the bytes.
  const [preamble, ...parts] = `\r\n${new TextDecoder('latin1').decode(bytes)}`.split(delimiter)
  const pairs: [string, unknown][] = []
  let end = (preamble as string).length - 2
  checkLimit(limits, 'fields', parts.length - 1)
  for (const part of parts) {
    if (part.startsWith('--')) return pairs
    end += delimiter.length + part.length
    const own = bytes.subarray(end - part.length, end)
    const gap = part.indexOf('\r\n\r\n')
    const head = decodeText(own.subarray(0, gap), charset)
    const content = own.subarray(gap + 4)
    const name = attribute(head, 'name=')
    const filename = attribute(head, 'filename=')
    if (gap < 0 || !name) throw malformed('A form part has no name')
    if (filename === undefined) pairs.push([name, decodeText(content, charsetOf(head) ?? charset)])
    // A file input left empty is sent with an empty file name and no bytes.
    else if (filename || content.length) {
      pairs.push([name, new UploadedFile(content, filename, attribute(head, 'content-type:'))])
    }
  }
  throw malformed('The form has no last boundary')
}
