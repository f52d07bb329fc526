import { checkKey, isNested, malformed } from './form.ts'
import { checkJsonWeight } from './json-weight.ts'
import { checkLimit, type Limits } from './limits.ts'

export function isJsonType(contentType: string): boolean {
  return (
    contentType === 'application/json' ||
    /^application\/([^;\s]+\+)?json(?![^;\s])/i.test(contentType)
  )
}

export function parseJson(source: string, limits: Limits): unknown {
  checkJsonWeight(source, limits)
  let value: unknown
  try {
    value = JSON.parse(source)
  } catch (error) {
    throw malformed(`The body is not JSON: ${error}`)
  }
  checkJson(value, 1, limits)
  return value
}

function checkJson(value: unknown, depth: number, limits: Limits): void {
  if (!isNested(value)) return
  checkLimit(limits, 'depth', depth)
  if (Array.isArray(value)) for (const item of value) checkJson(item, depth + 1, limits)
  else for (const key in value) checkJson(value[checkKey(key)], depth + 1, limits)
}
