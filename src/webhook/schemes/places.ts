import type { Fields } from '../../http/form.ts'
import type { FieldPlace, HeaderPlace, Place, Places } from './types.ts'

export function listOf<Item>(items: Item | readonly Item[] | undefined): readonly Item[] {
  if (items === undefined) return []
  return Array.isArray(items) ? items : [items as Item]
}

export function isFields(value: unknown): value is Fields {
  if (typeof value !== 'object' || !value) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || !prototype
}

/** The place that a sender writes to, if it is in the payload. */
export function fieldOf(places: Places | undefined): FieldPlace | undefined {
  const [first] = listOf(places)
  return first && 'field' in first ? first : undefined
}

export function nameOf(places: Places | undefined): string {
  const [first] = listOf(places) as [Place]
  return 'field' in first ? `${listOf(first.field).join('.')} field` : `${first.header} header`
}

/** A header's entries that have the place's prefix, without it. `undefined` if there is no such header. */
export function readEntries(place: HeaderPlace, headers: Headers): string[] | undefined {
  const { header, prefix = '', separator } = place
  const value = headers.get(header)
  if (!value) return undefined
  const entries: string[] = []
  for (const part of separator ? value.split(separator) : [value]) {
    const entry = part.trim()
    if (entry.startsWith(prefix)) entries.push(entry.slice(prefix.length))
  }
  return entries
}

export function readField({ field }: FieldPlace, payload: unknown): unknown {
  let value = payload
  for (const key of listOf(field)) {
    value = isFields(value) && Object.hasOwn(value, key) ? value[key] : undefined
  }
  return value
}

/** The first text or number found in any of the places. */
export function readPlaces(
  places: Places | undefined,
  headers: Headers | undefined,
  payload?: unknown,
): string | undefined {
  for (const place of listOf(places)) {
    const value =
      'field' in place ? readField(place, payload) : headers && readEntries(place, headers)?.[0]
    if (typeof value === 'number' || (typeof value === 'string' && value)) return `${value}`
  }
  return undefined
}

/** Adds an entry to a header that holds several, or sets one that does not. */
export function writeEntry(place: HeaderPlace, headers: Headers, value: string): void {
  const { header, prefix = '', separator } = place
  const before = separator && headers.has(header) ? headers.get(header) + separator : ''
  headers.set(header, before + prefix + value)
}

/** A copy of the payload with one more field. */
export function withField(payload: Fields, path: readonly string[], value: unknown): Fields {
  const [key = '', ...below] = path
  if (!below.length) return { ...payload, [key]: value }
  const parent = payload[key] ?? {}
  if (!isFields(parent)) throw new TypeError(`The payload's ${key} must be an object`)
  return { ...payload, [key]: withField(parent, below, value) }
}
