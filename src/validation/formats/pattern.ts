// A rule and its JSON Schema share one expression, so that they cannot drift apart. JSON Schema
// has no flags, and reads every pattern in Unicode mode.

import type { JsonSchema, SchemaRequest } from '../json-schema.ts'

/** A source of lower-case words, changed to match them in any case. */
export function inAnyCase(source: string): string {
  return source.replace(/[a-z]/g, (letter) => `[${letter.toUpperCase()}${letter}]`)
}

/** The `pattern` keyword, or nothing for an expression that a schema's reader would misread. */
export function patternSchema({ source, flags }: RegExp, { target }: SchemaRequest): JsonSchema {
  // The patterns of OpenAPI 3.0 are those of ECMAScript 5, which has no Unicode mode.
  const isTooNew = target === 'openapi-3.0' && /\\[pPu]\{/.test(source)
  return /^u?$/.test(flags) && !isTooNew && suitsUnicodeMode(source) ? { pattern: source } : {}
}

function suitsUnicodeMode(source: string): boolean {
  try {
    return new RegExp(source, 'u').unicode
  } catch {
    return false
  }
}
