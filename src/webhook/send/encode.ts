import { defaultLimits } from '../../http/limits.ts'
import type { Bytes } from '../../http/read-bytes.ts'
import { toBytes } from '../bytes.ts'
import { formType, jsonIn } from '../formats.ts'
import type { Format } from './types.ts'

export interface Encoded {
  bytes: Bytes
  contentType: string
}

type Pair = [name: string, value: string | Blob]

/** Turns a payload into the bytes that are then both signed and sent. */
export async function encode(payload: unknown, format: Format): Promise<Encoded> {
  if (format === 'body') return encodeBody(payload)
  if (format === 'multipart') return encodeMultipart(pairsOf(payload, format))
  const text = typeof payload === 'string' ? payload : encodePairs(pairsOf(payload, format))
  return { bytes: toBytes(text), contentType: formType }
}

function encodeBody(payload: unknown): Encoded {
  if (payload instanceof Uint8Array) {
    return { bytes: new Uint8Array(payload), contentType: 'application/octet-stream' }
  }
  const isText = typeof payload === 'string'
  const isPlain = isText && jsonIn(payload) === undefined
  return {
    bytes: toBytes(isText ? payload : JSON.stringify(payload, (_, value) => notAFile(value))),
    contentType: isPlain ? 'text/plain; charset=utf-8' : 'application/json',
  }
}

function encodePairs(pairs: Pair[]): string {
  return new URLSearchParams(pairs.map(([name, value]) => [name, notAFile(value)])).toString()
}

async function encodeMultipart(pairs: Pair[]): Promise<Encoded> {
  const form = new FormData()
  for (const [name, value] of pairs) form.append(name, value)
  // Left to `fetch`, the form would get a new boundary after it was signed.
  const encoded = new Response(form)
  const contentType = encoded.headers.get('Content-Type') as string
  return { bytes: new Uint8Array(await encoded.arrayBuffer()), contentType }
}

function notAFile<Value>(value: Value | Blob): Value {
  if (value instanceof Blob) throw new TypeError("The payload has a file; send it as: 'multipart'")
  return value
}

function pairsOf(payload: unknown, format: Format): Pair[] {
  const isKeyed = typeof payload === 'object' && payload && !(Symbol.iterator in payload)
  if (!isKeyed) throw new TypeError(`To be sent as: '${format}', the payload must be an object`)
  return Object.entries(payload).flatMap(([name, value]) => flatten(name, value, 1))
}

/** Spells nested data as `lines[0][amount]`, which the receiving side nests again. */
function flatten(name: string, value: unknown, depth: number): Pair[] {
  if (depth > defaultLimits.depth) {
    throw new RangeError(`The payload is circular or more than ${defaultLimits.depth} levels deep`)
  }
  const plain = (value as { toJSON?(): unknown } | undefined)?.toJSON?.() ?? value
  if (plain === undefined) return []
  if (plain instanceof Blob) return [[name, plain]]
  if (typeof plain !== 'object' || !plain) return [[name, String(plain ?? '')]]
  return Object.entries(plain).flatMap(([key, item]) => flatten(`${name}[${key}]`, item, depth + 1))
}
