import { type HttpError, UnauthorizedError } from '../../http/errors.ts'
import type { Bytes } from '../../http/read-bytes.ts'
import { fieldOf, listOf, nameOf, readEntries, readPlaces } from '../schemes/places.ts'
import { decodeSignature, maxSignatures, tickOf } from '../schemes/signature.ts'
import type { WebhookScheme } from '../schemes/types.ts'

/** What the headers say, before any of it is believed. */
interface Claims {
  signatures: Bytes[]
  id: string
  timestamp: string
}

export function badSignature(fault: 'missing' | 'malformed' | 'invalid', why: string): HttpError {
  return new UnauthorizedError(why, { code: `webhook_signature_${fault}` })
}

/** Refuses a request that cannot be genuine, at no cost of reading its body. */
export function readClaims(scheme: WebhookScheme, headers: Headers): Claims {
  const signatures = readSignatures(scheme, headers)
  const inHeader = scheme.timestamp && !fieldOf(scheme.timestamp)
  return {
    signatures,
    id: readPlaces(scheme.id, headers) ?? '',
    timestamp: inHeader ? readTimestamp(scheme, headers) : '',
  }
}

function readSignatures(scheme: WebhookScheme, headers: Headers): Bytes[] {
  for (const place of listOf(scheme.signature)) {
    const entries = readEntries(place, headers)
    if (!entries) continue
    if (entries.length > maxSignatures) {
      throw badSignature('malformed', `${place.header} has more than ${maxSignatures} signatures`)
    }
    const signatures = entries
      .map((entry) => decodeSignature(scheme, entry))
      .filter((signature) => signature !== undefined)
    if (signatures.length) return signatures
    throw badSignature('malformed', `${place.header} has no signature of the ${scheme.name} form`)
  }
  throw badSignature('missing', `The ${nameOf(scheme.signature)} is missing`)
}

export function readTimestamp(scheme: WebhookScheme, headers: Headers, body?: unknown): string {
  const timestamp = readPlaces(scheme.timestamp, headers, body)
  // Up to the year 33658, well inside what a Date holds.
  if (timestamp && /^\d+$/.test(timestamp) && Number(timestamp) * tickOf(scheme) < 1e15) {
    return timestamp
  }
  const fault = timestamp ? 'malformed' : 'missing'
  throw badSignature(fault, `The timestamp in the ${nameOf(scheme.timestamp)} is ${fault}`)
}

/** Refuses a timestamp that is too far from now, and returns its time. */
export function checkAge(scheme: WebhookScheme, timestamp: string, tolerance: number): Date {
  const tick = tickOf(scheme)
  const signedAt = Number(timestamp) * tick
  // The sender rounded its clock down to a tick, so ours is rounded too.
  const now = Math.floor(Date.now() / tick) * tick
  if (Math.abs(now - signedAt) <= tolerance * 1000) return new Date(signedAt)
  const side = signedAt < now ? 'past' : 'future'
  throw new UnauthorizedError(`The timestamp is more than ${tolerance} seconds in the ${side}`, {
    code: 'webhook_timestamp_out_of_range',
  })
}
