import { toText } from '../bytes.ts'
import { jsonIn } from '../formats.ts'
import { fieldOf, isFields, listOf, readField, readPlaces, withField } from '../schemes/places.ts'
import type { WebhookScheme } from '../schemes/types.ts'
import type { Format } from './types.ts'

/** What a scheme carries beside the payload. */
export type Stamps = { [Name in (typeof stampNames)[number]]?: string | undefined }

export const stampNames = ['event', 'id', 'timestamp'] as const

/** The payload as the receiver's scheme will see it. */
export function fieldsIn(payload: unknown, format: Format): unknown {
  const text = payload instanceof Uint8Array ? toText(payload) : payload
  if (typeof text !== 'string') return payload
  return format === 'body' ? jsonIn(text) : Object.fromEntries(new URLSearchParams(text))
}

/**
 * Writes into the payload those stamps that the scheme carries there and the payload lacks.
 * With none to write, the payload is returned untouched, so text keeps its every byte.
 */
export function stampPayload(
  scheme: WebhookScheme,
  payload: unknown,
  format: Format,
  stamps: Stamps,
): unknown {
  const fields = fieldsIn(payload, format)
  const lacking = stampNames.flatMap((name) => {
    const place = fieldOf(scheme[name])
    const value = stamps[name]
    if (!place || value === undefined) return []
    return readPlaces(scheme[name], undefined, fields) === value ? [] : { name, place, value }
  })
  if (!lacking.length) return payload
  if (payload instanceof Uint8Array) {
    throw new TypeError(`The ${lacking[0]?.name} belongs in the payload, and bytes cannot take it`)
  }

  let stamped = scheme.wrap?.(payload) ?? (isFields(payload) ? payload : { data: payload })
  for (const { name, place, value } of lacking) {
    const path = listOf(place.field)
    if (readField(place, stamped) !== undefined) {
      throw new TypeError(
        `The ${scheme.name} scheme puts the ${name} in ${path.join('.')}, which the payload uses for something else; nest your data, as in { data }`,
      )
    }
    if (place.numeric && !/^\d+$/.test(value)) {
      throw new TypeError(`The ${name} of the ${scheme.name} scheme is a number, not ${value}`)
    }
    stamped = withField(stamped, path, place.numeric ? Number(value) : value)
  }
  return stamped
}
