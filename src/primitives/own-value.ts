/** A record's value for a key. A name such as `constructor` must not find what objects inherit. */
export function ownValue<Value>(
  record: Readonly<Record<string, Value>>,
  key: string | number,
): Value | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined
}
