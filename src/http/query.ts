import type { HttpError } from './errors.ts'
import { type Fields, malformed, namesIn, nestFields } from './form.ts'
import type { Limits } from './limits.ts'
import { splitPairs } from './split-pairs.ts'

type Pair = [key: string, value: string]

/** The first parameter of this exact name. No other value is decoded, so no other can spoil it. */
export function queryValue(url: string, limits: Limits, name: string): string | undefined {
  const pair = pairsIn(url, limits).find(([key]) => unescaped(key) === name)
  return pair && decodePair(pair)[1]
}

export function wholeQuery(url: string, limits: Limits): Fields {
  return nestFields(pairsIn(url, limits).map(decodePair), limits)
}

/** The query for a schema: a parameter that cannot be read throws only if the schema reads it. */
export function queryOnDemand(url: string, limits: Limits): Fields {
  try {
    return wholeQuery(url, limits)
  } catch (error) {
    if ((error as HttpError).code !== 'malformed_input') throw error
  }
  const byName = new Map<string, Pair[]>()
  for (const pair of pairsIn(url, limits)) {
    const [name = ''] = namesIn(unescaped(pair[0]) ?? pair[0], limits)
    byName.set(name, [...(byName.get(name) ?? []), pair])
  }
  const fields: Fields = {}
  for (const [name, pairs] of byName) {
    const get = (): unknown => nestFields(pairs.map(decodePair), limits)[name]
    try {
      fields[name] = get()
    } catch {
      Object.defineProperty(fields, name, { get, enumerable: true })
    }
  }
  return fields
}

function pairsIn(url: string, limits: Limits): Pair[] {
  return splitPairs(/\?([^#]*)/.exec(url)?.[1] ?? '', limits)
}

function decodePair([sentKey, sentValue]: Pair): Pair {
  const key = unescaped(sentKey)
  const value = unescaped(sentValue)
  if (key !== undefined && value !== undefined) return [key, value]
  const sent = key === undefined ? sentKey : sentValue
  throw malformed(`The query parameter ${key ?? sentKey} has an escape that is not UTF-8: ${sent}`)
}

function unescaped(text: string): string | undefined {
  try {
    // A `%` that starts no escape stands for itself, as in `100%`.
    return decodeURIComponent(text.replaceAll('+', ' ').replace(/%(?![\da-f]{2})/gi, '%25'))
  } catch {
    return undefined
  }
}
