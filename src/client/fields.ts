/**
 * Flattens a value into the keys that the server nests again: `a[b]`, `tags[]`, `lines[0][amount]`.
 * A form has no way to say `null` or "an empty list", so those are left out.
 */
export function toFields(given: unknown, key = ''): [string, string | Blob][] {
  const value = (given as { toJSON?(): unknown } | undefined)?.toJSON?.() ?? given
  if (value === undefined || value === null) return []
  if (value instanceof Blob) return [[key, value]]
  // Every boolean rule reads 1 and 0; not all of them read the words.
  if (typeof value !== 'object') return [[key, `${typeof value === 'boolean' ? +value : value}`]]
  return Object.entries(value).flatMap(([name, item]) => {
    // `[]` starts a new item each time, so an item with several fields needs its index.
    const isListed = Array.isArray(value) && (typeof item !== 'object' || item instanceof Blob)
    return toFields(item, key ? `${key}[${isListed ? '' : name}]` : name)
  })
}
