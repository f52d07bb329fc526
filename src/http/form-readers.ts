// The readers of forms. `request-body.ts` loads this file when the first form arrives.
import type { ByteList } from './byte-list.ts'
import { UnsupportedMediaTypeError } from './errors.ts'
import { nestFields } from './form.ts'
import type { Limits } from './limits.ts'
import { readWholeForm } from './multipart/whole-form.ts'
import { charsetOf } from './text.ts'
import type { UploadedFile } from './uploaded-file.ts'
import { readPairs } from './url-encoded.ts'

export { streamForm } from './multipart/streamed-form.ts'

export interface ParsedBody {
  value: unknown
  /** Each upload with the name of its field, in the order sent. */
  files: [string, UploadedFile][]
}

/** Parses either kind of form, and refuses a body of any other type. */
export function parseForm(bytes: ByteList, contentType: string, limits: Limits): ParsedBody {
  const pairs = bytes.size ? pairsOf(bytes, contentType, limits) : []
  const files = pairs.filter(([, value]) => typeof value !== 'string') as ParsedBody['files']
  return { value: nestFields(pairs, limits), files }
}

function pairsOf(bytes: ByteList, contentType: string, limits: Limits): [string, unknown][] {
  const type = contentType.replace(/[;\s].*/, '').toLowerCase()
  if (type === 'multipart/form-data') return readWholeForm(bytes.chunks, contentType, limits)
  if (type !== 'application/x-www-form-urlencoded') {
    throw new UnsupportedMediaTypeError(`Send JSON or a form, not "${type}"`)
  }
  return readPairs(bytes.join(), charsetOf(contentType), limits)
}
