import type { Redactor } from './redact.ts'

const deepest = 16
const mostValues = 10_000

/**
 * Copies whatever was thrown as plain data and plain errors, with every text redacted. Nothing of
 * the original is shared, because a console prints even what it keeps in private fields.
 */
export function redactedCopy(thrown: unknown, redact: Redactor): unknown {
  const ancestors = new Set<object>()
  let budget = mostValues

  function copy(value: unknown, name?: string): unknown {
    if (budget-- <= 0) return '[omitted]'
    if (typeof value === 'function') return '[function]'
    if (typeof value !== 'object' || value === null) {
      const text = String(value)
      const redacted = redact(text, name)
      return redacted === text ? value : redacted
    }
    if (ancestors.has(value)) return '[circular]'
    if (ancestors.size >= deepest) return '[omitted]'
    ancestors.add(value)
    try {
      return copyObject(value, name)
    } catch {
      // A getter or a proxy threw.
      return '[unreadable]'
    } finally {
      ancestors.delete(value)
    }
  }

  function copyObject(value: object, name?: string): unknown {
    if (value instanceof Error) return copyError(value)
    if (value instanceof Date) return new Date(value)
    if (value instanceof URL || value instanceof String) return redact(String(value), name)
    if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) {
      return `[${value.byteLength} bytes]`
    }
    if (Array.isArray(value) || value instanceof Set) {
      return [...value].slice(0, mostValues).map((item) => copy(item, name))
    }
    const isPairs = [Map, Headers, URLSearchParams].some((kind) => value instanceof kind)
    return copyEntries(isPairs ? [...(value as Map<unknown, unknown>)] : Object.entries(value))
  }

  function copyEntries(entries: [unknown, unknown][]): Record<string, unknown> {
    return Object.fromEntries(
      entries
        .slice(0, mostValues)
        .map(([key, item]) => [redact(String(key)), copy(item, String(key))]),
    )
  }

  function copyError(error: Error): Error {
    const twin = new Error()
    const attached = copyEntries(Object.entries(error))
    for (const key of ['name', 'message', 'stack', 'cause', 'errors']) {
      const isHidden = key in error && !Object.hasOwn(attached, key)
      if (isHidden) define(twin, key, copy(Reflect.get(error, key)), false)
    }
    for (const [key, value] of Object.entries(attached)) define(twin, key, value, true)
    return twin
  }

  return copy(thrown)
}

function define(error: Error, key: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true })
}
