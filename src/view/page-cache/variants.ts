// A guard or middleware may name a header in `Vary` that the route's rule does not, and that shows
// only once the response is finished. The first page of an address therefore records those headers,
// and a request with other values for them looks under a second key.
import type { Page } from './page.ts'

/** The names in a response's `Vary` that a page's key does not cover. */
export function unkeyedNames(
  headers: Iterable<[string, string]>,
  vary: readonly string[],
): string[] {
  const seen = new Set(['accept-encoding', ...vary.map((name) => name.toLowerCase())])
  const unkeyed: string[] = []
  for (const [header, value] of headers) {
    if (header !== 'vary') continue
    for (const name of value.match(/[^\s,]+/g) ?? []) {
      if (!seen.has(name.toLowerCase())) unkeyed.push(name)
      seen.add(name.toLowerCase())
    }
  }
  return unkeyed
}

/** Whether a page was made for a request with these headers. */
export function suits({ varied = [] }: Page, request: Headers): boolean {
  return varied.every(([name, value]) => request.get(name) === value)
}

export function variantKey(key: string, { varied = [] }: Page, request: Headers): string {
  return key + JSON.stringify(varied.map(([name]) => request.get(name)))
}
