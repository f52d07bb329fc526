// The stored form of a vault entry. docs/cloak.md describes it.

import { ContentTooLargeError, HttpError, ServerError } from '../http/errors.ts'
import type { Awaitable } from '../primitives/awaitable.ts'

/**
 * Protects vault entries at rest. `decrypt` throws when it cannot open one.
 *
 * @example
 * const encryptor: Encryptor = { encrypt: (text) => kms.seal(text), decrypt: (text) => kms.open(text) }
 */
export interface Encryptor {
  encrypt(plaintext: string): Awaitable<string>
  decrypt(ciphertext: string): Awaitable<string>
}

/** Original values by placeholder. */
export type Values = Map<string, string>

interface Entry {
  /** Its own name, sealed in with the values so that a copy under another scope is of no use. */
  id: string
  /** In milliseconds since 1970. Some stores keep a value past its `ttl`. */
  expires: number
  values: [placeholder: string, value: string][]
}

/** One value of the store. An entry's text is cut into as many as it needs. */
export interface Part {
  v: 1
  parts: number
  encrypted: boolean
  data: string
}

// At three bytes a character, this stays under the 64 KiB that Deno KV allows a value.
const partLength = 16_000
const mostParts = 256

export async function encodeEntry(entry: Entry, encryptor?: Encryptor): Promise<string[]> {
  const plaintext = JSON.stringify(entry)
  const text = encryptor ? await encryptor.encrypt(plaintext) : plaintext
  if (typeof text !== 'string' || text === '') {
    throw new TypeError("An encryptor's encrypt() must return the ciphertext as a string")
  }
  const parts = Math.ceil(text.length / partLength)
  if (parts > mostParts) {
    throw new ContentTooLargeError(
      `The values to cloak take more than ${partLength * mostParts} characters in the vault`,
      { code: 'cloak_value_too_large' },
    )
  }
  return Array.from({ length: parts }, (_, index) => {
    const data = text.slice(index * partLength, (index + 1) * partLength)
    return JSON.stringify({ v: 1, parts, encrypted: !!encryptor, data } satisfies Part)
  })
}

export function decodePart(stored: string): Part {
  const part = parse<Part>(stored)
  const { v, parts = 0, data } = part
  const isCounted = Number.isInteger(parts) && parts >= 1 && parts <= mostParts
  if (v !== 1 || !isCounted || typeof data !== 'string') throw unreadable()
  return part as Part
}

export async function decodeEntry(
  id: string,
  parts: Part[],
  encryptor?: Encryptor,
): Promise<Entry> {
  // An entry in the clear is refused too, or whoever can write to the store could plant values.
  if (parts.some(({ encrypted }) => encrypted !== !!encryptor)) {
    throw wrongKey(encryptor ? 'it is not encrypted' : 'it is encrypted, and no encryptor is set')
  }
  const text = parts.map(({ data }) => data).join('')
  const entry = parse<Entry>(encryptor ? await decrypt(text, encryptor) : text)
  const isPair = (pair: unknown): boolean => Array.isArray(pair) && typeof pair[1] === 'string'
  const hasValues = Array.isArray(entry.values) && entry.values.every(isPair)
  if (entry.id !== id || typeof entry.expires !== 'number' || !hasValues) throw unreadable()
  return entry as Entry
}

async function decrypt(text: string, encryptor: Encryptor): Promise<string> {
  try {
    return await encryptor.decrypt(text)
  } catch (cause) {
    if (cause instanceof HttpError) throw cause
    throw wrongKey('the key is wrong, or the entry was altered', cause)
  }
}

function parse<Shape>(text: string): Partial<Shape> {
  try {
    return JSON.parse(text) ?? {}
  } catch {
    // The parser's message would quote the entry.
    throw unreadable()
  }
}

function wrongKey(reason: string, cause?: unknown): HttpError {
  return new ServerError(`A vault entry cannot be opened: ${reason}`, {
    code: 'cloak_key_invalid',
    cause,
  })
}

function unreadable(): HttpError {
  return new ServerError('A vault entry is damaged, misplaced or in an unknown format', {
    code: 'cloak_entry_unreadable',
  })
}
