import type { JsonSchema } from './json-schema.ts'
import type { MessageKey } from './messages.ts'

/** The value that a field of each kind holds once it has been read. */
export interface KindValues {
  text: string
  number: number
  boolean: boolean
  list: unknown[]
  object: Record<string, unknown>
  file: File
  any: unknown
}

export type Kind = keyof KindValues

/** Converts what was sent, or gives `undefined` when it is something else. */
export type Reader<Value = unknown> = (sent: unknown) => Value | undefined

interface KindFacts<Value> {
  read: Reader<Value>
  message: MessageKey
  schema: JsonSchema
}

const booleans = new Map<unknown, boolean>([
  [true, true],
  [1, true],
  ['1', true],
  [false, false],
  [0, false],
  ['0', false],
])

export const kinds: { [Name in Kind]: KindFacts<KindValues[Name]> } = {
  text: {
    read: (sent) => (typeof sent === 'string' ? sent : undefined),
    message: 'string',
    schema: { type: 'string' },
  },
  number: { read: readNumber, message: 'numeric', schema: { type: 'number' } },
  boolean: { read: (sent) => booleans.get(sent), message: 'boolean', schema: { type: 'boolean' } },
  list: {
    read: (sent) => (Array.isArray(sent) ? sent : undefined),
    message: 'array',
    schema: { type: 'array' },
  },
  object: { read: readObject, message: 'object', schema: { type: 'object' } },
  file: {
    read: (sent) => (sent instanceof File ? sent : undefined),
    message: 'file',
    schema: { type: 'string', format: 'binary' },
  },
  any: { read: (sent) => sent, message: 'invalid', schema: {} },
}

export const numeral = '[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[Ee][+-]?\\d+)?'
const wholeNumeral = /* @__PURE__ */ new RegExp(`^${numeral}$`)

export function isNumeral(text: string): boolean {
  return wholeNumeral.test(text)
}

function readNumber(sent: unknown): number | undefined {
  const value = typeof sent === 'string' && isNumeral(sent) ? Number(sent) : sent
  // A number past 2^53 has been rounded already, here or by the JSON parser.
  return typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : undefined
}

function readObject(sent: unknown): Record<string, unknown> | undefined {
  if (typeof sent !== 'object' || !sent || Array.isArray(sent)) return undefined
  // The tag tells files, dates and maps from records, but costs more than the usual case should.
  const isRecord =
    sent.constructor === Object || Object.prototype.toString.call(sent) === '[object Object]'
  return isRecord ? (sent as Record<string, unknown>) : undefined
}

/** Nothing was sent: not even spaces or a list. */
export function isBlank(sent: unknown): sent is undefined | null | '' {
  return sent === undefined || sent === null || sent === ''
}

/** What `required` refuses and `default` replaces. */
export function isEmpty(sent: unknown): boolean {
  if (typeof sent === 'string') return !sent.trim()
  return sent === undefined || sent === null || (Array.isArray(sent) && !sent.length)
}

export function isScalar(value: unknown): value is string | number | boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
}
