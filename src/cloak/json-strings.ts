import { HttpError } from '../http/errors.ts'

/** A string of a JSON value. */
export interface JsonString {
  text: string
  /** The nearest property that holds it. */
  name?: string | undefined
  /** Whether it is itself the name of a property. */
  isName?: boolean
}

const deepest = 64

/**
 * Takes the strings out of a value, and gives a function that builds a copy around their
 * replacements. Later changes to the original do not reach the copy.
 */
export function takeStrings<Value>(value: Value): [JsonString[], (changed: JsonString[]) => Value] {
  if (typeof value !== 'string' && (typeof value !== 'object' || value === null)) {
    const kind = value === null ? 'null' : typeof value
    throw new TypeError(`Expected a string, an array or a plain object, and got ${kind}`)
  }
  const strings: JsonString[] = []
  const shape = mapStrings(value, (string) => {
    strings.push(string)
    return string.text
  })
  const rebuild = (changed: JsonString[]): Value => {
    let next = 0
    return mapStrings(shape, () => (changed[next++] as JsonString).text) as Value
  }
  return [strings, rebuild]
}

function mapStrings(root: unknown, change: (string: JsonString) => string): unknown {
  function visit(value: unknown, name: string | undefined, depth: number): unknown {
    if (typeof value === 'string') return change({ text: value, name })
    if (Object(value) !== value || value instanceof Date) return value
    if (depth >= deepest) {
      throw new HttpError(
        422,
        `The value is nested more than ${deepest} deep, or contains itself`,
        {
          code: 'cloak_value_too_deep',
        },
      )
    }
    if (Array.isArray(value)) return value.map((item) => visit(item, name, depth + 1))
    return Object.fromEntries(
      plainEntries(value as object).map(([key, item]) => [
        change({ text: key, isName: true }),
        visit(item, key, depth + 1),
      ]),
    )
  }
  return visit(root, undefined, 0)
}

// Anything else may hold text out of sight, which would go out in the clear.
function plainEntries(value: object): [string, unknown][] {
  const prototype: object | null = Object.getPrototypeOf(value)
  if (!prototype || !Object.getPrototypeOf(prototype)) return Object.entries(value)
  const kind = value.constructor?.name || 'object'
  throw new TypeError(`An instance of ${kind} is not JSON. Turn it into plain data first.`)
}
