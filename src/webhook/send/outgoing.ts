import { join, toBytes, toText } from '../bytes.ts'
import { checkSecrets } from '../schemes/keys.ts'
import { fieldOf, isFields, listOf, readPlaces, writeEntry } from '../schemes/places.ts'
import {
  checkScheme,
  createSignature,
  maxSignatures,
  signedParts,
  tickOf,
} from '../schemes/signature.ts'
import type { HeaderPlace } from '../schemes/types.ts'
import { type Encoded, encode } from './encode.ts'
import { fieldsIn, type Stamps, stampNames, stampPayload } from './stamp.ts'
import type { Format, SignOptions } from './types.ts'

const formats: readonly Format[] = ['body', 'query', 'form', 'multipart']

/** One delivery, which can be signed afresh for each attempt. */
export class Outgoing {
  readonly id: string | undefined
  readonly #url: URL
  readonly #options: SignOptions
  readonly #method: string
  readonly #format: Format
  readonly #payload: unknown
  readonly #secrets: readonly string[]
  /** The time that the payload brought with it, for a scheme that reads it there. */
  readonly #ownTimestamp: string | undefined
  #encoded: Encoded | undefined

  constructor(url: string | URL, options: SignOptions) {
    const { scheme, secret, payload = {}, method = 'POST' } = options
    checkScheme(scheme)
    checkStamps(options)
    this.#secrets = checkSecrets(scheme, secret)
    if (this.#secrets.length > maxSignatures) {
      throw new RangeError(`A webhook is signed with at most ${maxSignatures} secrets`)
    }
    this.#url = parseUrl(url)
    this.#options = options
    this.#method = method.toUpperCase()
    this.#format = formatOf(this.#method, options.as)
    this.#payload = payload

    const fields = fieldsIn(payload, this.#format)
    const canCarryId = scheme.id && (!fieldOf(scheme.id) || isFields(payload))
    this.#ownTimestamp = readPlaces(scheme.timestamp, undefined, fields)
    this.id =
      options.id ??
      readPlaces(scheme.id, undefined, fields) ??
      (canCarryId ? `msg_${crypto.randomUUID().replaceAll('-', '')}` : undefined)
  }

  async sign(signal?: AbortSignal): Promise<{ request: Request; signature: string }> {
    const { scheme } = this.#options
    const stamps = this.#stamps()
    const { bytes, contentType } = await this.#encode(stamps)
    const headers = this.#headers(stamps, contentType)
    const url = new URL(this.#url)
    const inQuery = this.#format === 'query'
    if (!inQuery) await scheme.prepareUrl?.(url, bytes, headers.get('Content-Type') as string)
    else url.search = [url.search.slice(1), toText(bytes)].filter(Boolean).join('&')

    const parts = await signedParts(scheme, {
      id: readPlaces(scheme.id, headers) ?? '',
      timestamp: readPlaces(scheme.timestamp, headers) ?? '',
      // The URL has escaped the query by now, and has fields of its own in it.
      body: inQuery ? toBytes(url.search.slice(1)) : bytes,
      inQuery,
      url: url.href,
    })
    const signed = join(parts)
    const [place] = listOf(scheme.signature) as [HeaderPlace]
    for (const secret of place.separator ? this.#secrets : this.#secrets.slice(0, 1)) {
      writeEntry(place, headers, await createSignature(scheme, secret, signed))
    }
    const body = inQuery ? null : bytes
    return {
      request: new Request(url, {
        method: this.#method,
        headers,
        body,
        redirect: 'manual',
        signal,
      }),
      signature: headers.get(place.header) as string,
    }
  }

  #stamps(): Stamps {
    const { scheme, event, timestamp } = this.#options
    const ticks = Math.floor((timestamp?.getTime() ?? Date.now()) / tickOf(scheme))
    return { event, id: this.id, timestamp: (!timestamp && this.#ownTimestamp) || `${ticks}` }
  }

  /** Every attempt sends the same bytes, unless the time is among them. */
  async #encode(stamps: Stamps): Promise<Encoded> {
    const { scheme } = this.#options
    if (!this.#encoded || fieldOf(scheme.timestamp)) {
      const payload = stampPayload(scheme, this.#payload, this.#format, stamps)
      this.#encoded = await encode(payload, this.#format)
    }
    return this.#encoded
  }

  #headers(stamps: Stamps, contentType: string): Headers {
    const { scheme } = this.#options
    const headers = new Headers(this.#options.headers)
    for (const stale of [
      'Content-Length',
      ...listOf(scheme.signature).map(({ header }) => header),
    ]) {
      headers.delete(stale)
    }
    // Only a raw body's type is the caller's to choose: a multipart one names the boundary.
    if (this.#format === 'query') headers.delete('Content-Type')
    else if (this.#format !== 'body' || !headers.has('Content-Type')) {
      headers.set('Content-Type', contentType)
    }
    for (const name of stampNames) {
      const [place] = listOf(scheme[name])
      const value = stamps[name]
      if (place && 'header' in place && value) writeEntry(place, headers, value)
    }
    return headers
  }
}

function checkStamps(options: SignOptions): void {
  const { scheme, timestamp } = options
  for (const name of ['event', 'id'] as const) {
    const value = options[name]
    if (value === undefined) continue
    if (!scheme[name]) throw new TypeError(`The ${scheme.name} scheme has no ${name}; leave it out`)
    // A header would trim or garble anything else, after it was signed.
    const allowed = fieldOf(scheme[name]) ? /./ : /^[!-~](?:[ -~]*[!-~])?$/
    if (typeof value !== 'string' || !allowed.test(value)) {
      throw new TypeError(
        `The ${name} ${JSON.stringify(value)} cannot be sent; use printable ASCII`,
      )
    }
  }
  if (timestamp !== undefined && !(timestamp instanceof Date && timestamp.getTime() >= 0)) {
    throw new TypeError('timestamp must be a valid Date')
  }
}

// The URL is left out of these messages, as it often holds a token.
function parseUrl(written: string | URL): URL {
  const url = URL.canParse(written) ? new URL(written) : undefined
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    throw new TypeError("A webhook's URL must be absolute, and https or http")
  }
  if (url.username || url.password) {
    throw new TypeError("A webhook's URL cannot hold credentials; send an Authorization header")
  }
  url.hash = ''
  return url
}

function formatOf(method: string, asked: Format | undefined): Format {
  const hasNoBody = method === 'GET' || method === 'HEAD'
  const format = asked ?? (hasNoBody ? 'query' : 'body')
  if (!formats.includes(format)) {
    throw new TypeError(`as is ${format}; use one of ${formats.join(', ')}`)
  }
  if (hasNoBody && format !== 'query') {
    throw new TypeError(`${method} has no body; send the payload as: 'query'`)
  }
  return format
}
