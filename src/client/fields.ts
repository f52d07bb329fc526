/**
 * Flattens a value into the keys that the server nests again: `a[b]`, `tags[]`, `lines[0][amount]`.
 * A form has no way to say `null` or "an empty list", so those are left out.
 */
export function toFields(given: unknown, key = ''): [string, string | Blob][] {
  // As JSON an invalid date is `null`, which would drop a filter in silence.
  if (given instanceof Date) return [[key, given.toISOString()]]
  const value = (given as { toJSON?(): unknown } | undefined)?.toJSON?.() ?? given
  if (value === undefined || value === null) return []
  if (value instanceof Blob) return [[key, value]]
  // Every boolean rule reads 1 and 0; not all of them read the words.
  if (typeof value !== 'object') return [[key, `${typeof value === 'boolean' ? +value : value}`]]
  // `[]` starts a new item each time, so items with fields of their own need their indexes.
  const isFlatList = Array.isArray(value) && value.every(isOneField)
  return Object.entries(value).flatMap(([name, item]) =>
    toFields(item, key ? `${key}[${isFlatList ? '' : name}]` : name),
  )
}

function isOneField(item: unknown): boolean {
  return !item || typeof item !== 'object' || item instanceof Blob || item instanceof Date
}
