import { BadRequestError, type HttpError } from './errors.ts'
import { checkLimit, type Limits } from './limits.ts'

/** Parameters by name, nested as their keys or their JSON say. */
export type Fields = Record<string, unknown>

export function malformed(cause: string): HttpError {
  return new BadRequestError(cause, { code: 'malformed_input' })
}

/** Code that copies such a key onto another object would set that object's prototype. */
export function checkKey(key: string): string {
  if (key === '__proto__') throw malformed('The key __proto__ is not allowed')
  return key
}

/** Splits URL-encoded text into pairs. `decode` turns the bytes of escapes into text. */
export function readPairs(
  encoded: string,
  limits: Limits,
  decode: (bytes: Uint8Array) => string,
): [string, string][] {
  let runs = 0
  // A run goes on through ASCII, as in Shift_JIS an escape can be the first half of a character.
  const decodeRun = (run: string): string => {
    // Only raw non-ASCII text can split a field into many runs, and each one costs a decoder.
    checkLimit(limits, 'fields', ++runs / 10)
    // The space keeps the first bytes from being taken for a byte-order mark.
    const binary = unescape(` ${run.replaceAll('%u', '%25u')}`)
    return decode(new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at))).slice(1)
  }
  const unescaped = (part = ''): string => part.replaceAll('+', ' ').replace(/%[ -~]*/g, decodeRun)
  const pairs: [string, string][] = []
  for (const [, key, value] of encoded.matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g)) {
    checkLimit(limits, 'fields', pairs.push([unescaped(key), unescaped(value)]))
  }
  return pairs
}

const index = /^(0|[1-9]\d*)?$/

/** Builds objects and arrays from keys such as `tags[]`, `a[b]` and `lines[0][amount]`. */
export function nestFields(pairs: Iterable<[string, unknown]>, limits: Limits): Fields {
  const fields: Fields = {}
  let skipped = 0
  for (const [key, value] of pairs) {
    checkLimit(limits, 'depth', key.split('[', limits.depth + 1).length)
    const path = /^[^[\]]+(\[[^[\]]*\])+$/.test(key) ? key.replaceAll(']', '').split('[') : [key]
    const clash = (): HttpError => malformed(`The field ${key} clashes with another`)
    let parent = fields
    path.forEach((part, level) => {
      if (Array.isArray(parent)) {
        if (!index.test(part)) throw clash()
        skipped += Math.max(+part - parent.length, 0)
        // Gaps take memory too, so all of them together are held to a hundred times the limit.
        checkLimit(limits, 'arrayIndex', Math.max(+part, skipped / 100))
        part ||= `${parent.length}`
      }
      let present = Object.hasOwn(parent, checkKey(part)) ? parent[part] : undefined
      const below = path[level + 1]
      // `tags=a&tags=b` and `tags=a&tags[]=b` are each one list.
      if (typeof present === 'string' || present instanceof Blob) present = [present]
      parent[part] = present ?? (below === undefined ? value : index.test(below) ? [] : {})
      if (below !== undefined) parent = parent[part] as Fields
      else if (Array.isArray(present)) present.push(value)
      else if (present) throw clash()
    })
  }
  return fields
}

/** Whether a value is an object or an array. */
export function isNested(value: unknown): value is Fields {
  return typeof value === 'object' && !!value
}
