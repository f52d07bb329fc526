import { checkLimit, type Limits } from './limits.ts'

/** Splits URL-encoded text into pairs, and leaves their escapes. */
export function splitPairs(encoded: string, limits: Limits): [string, string][] {
  const pairs: [string, string][] = []
  for (const [, key = '', value = ''] of encoded.matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g)) {
    checkLimit(limits, 'fields', pairs.push([key, value]))
  }
  return pairs
}
