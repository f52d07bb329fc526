import { BadRequestError, type HttpError } from './errors.ts'
import { type Limits, limitExceeded } from './limits.ts'

/** Parameters by name, nested as their keys or their JSON say. */
export type Fields = Record<string, unknown>

export function malformed(cause: string): HttpError {
  return new BadRequestError(cause, { code: 'malformed_input' })
}

/** Code that copies such a key onto another object would set that object's prototype. */
export function checkKey(key: string): void {
  if (key === '__proto__') throw malformed('The key __proto__ is not allowed')
}

/** Splits URL-encoded text into pairs. `decode` turns each run of escaped bytes into text. */
export function readPairs(
  encoded: string,
  limits: Limits,
  decode: (bytes: Uint8Array) => string,
): [string, string][] {
  const unescaped = (part: string): string =>
    part
      .replaceAll('+', ' ')
      .replace(/(?:%[\da-f]{2})+/gi, (run) =>
        decode(Uint8Array.from(run.slice(1).split('%'), (hex) => Number.parseInt(hex, 16))),
      )
  const pairs: [string, string][] = []
  for (const [, key = '', value = ''] of encoded.matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g)) {
    if (pairs.push([unescaped(key), unescaped(value)]) > limits.fields) {
      throw limitExceeded(limits, 'fields')
    }
  }
  return pairs
}

const bracketed = /^[^[\]]+(?:\[[^[\]]*\])+$/
const index = /^(?:0|[1-9]\d*)?$/

/** Builds objects and arrays from keys such as `tags[]`, `a[b]` and `lines[0][amount]`. */
export function nestFields(pairs: Iterable<[string, unknown]>, limits: Limits): Fields {
  const fields: Fields = {}
  for (const [key, value] of pairs) {
    if (key.split('[', limits.depth + 1).length > limits.depth) throw limitExceeded(limits, 'depth')
    const path = bracketed.test(key) ? key.replaceAll(']', '').split('[') : [key]
    const clash = (): HttpError => malformed(`The field ${key} clashes with an earlier one`)
    let parent = fields
    path.forEach((part, level) => {
      checkKey(part)
      if (Array.isArray(parent)) {
        if (!index.test(part)) throw clash()
        part ||= `${parent.length}`
        if (Number(part) > limits.arrayIndex) throw limitExceeded(limits, 'arrayIndex')
      }
      const present = Object.hasOwn(parent, part) ? parent[part] : undefined
      const below = path[level + 1]
      if (below !== undefined) {
        // `tags=a&tags[]=b` is one list.
        const child = isLeaf(present) ? [present] : (present ?? (index.test(below) ? [] : {}))
        parent = parent[part] = child as Fields
      } else if (Array.isArray(present)) present.push(value)
      else if (present === undefined) parent[part] = value
      else if (isLeaf(present)) parent[part] = [present, value]
      else throw clash()
    })
  }
  return fields
}

function isLeaf(value: unknown): boolean {
  return typeof value === 'string' || value instanceof Blob
}
