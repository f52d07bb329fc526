import type { Scope } from '../../core/scope-types.ts'
import { toHttpRequest } from '../../http/bare-request.ts'
import { HttpError, ValidationError } from '../../http/errors.ts'
import { defaultLimits, type Limits, limitExceeded, mergeLimits } from '../../http/limits.ts'
import type { Bytes } from '../../http/read-bytes.ts'
import { HttpRequest } from '../../http/request.ts'
import { type StandardSchema, toFieldErrors } from '../../http/schema.ts'
import type { Awaitable } from '../../primitives/awaitable.ts'
import { toBytes } from '../bytes.ts'
import { formType } from '../formats.ts'
import { checkSecrets, type Key, keyOf } from '../schemes/keys.ts'
import { listOf, readPlaces } from '../schemes/places.ts'
import { checkScheme, isSignedBy, signedParts } from '../schemes/signature.ts'
import type { Secrets, SignedParts } from '../schemes/types.ts'
import { badSignature, checkAge, readClaims, readTimestamp } from './claims.ts'
import { checkOptionNames } from './option-names.ts'
import { parsePayload } from './payload.ts'
import { addressCheck, originCheck } from './senders.ts'
import type { Rules, Webhook } from './types.ts'

/** What may differ from one request to the next. */
export interface Occasion {
  secret: Secrets
  ip?: string | undefined
  scope?: Scope
}

/** A request whose sender, signature and age are good. Its event and payload have not been checked. */
export interface Delivery extends Omit<Webhook, 'payload'> {
  /** The parsed body, still in its envelope. */
  body: unknown
  /** Whether the signature covers a query that is not among `bytes`. */
  hasSignedQuery: boolean
}

/** The one verifier. Every front calls this, and every scheme is data that it reads. */
export class Verifier<Payload, Event extends string> {
  readonly #rules: Rules<Payload, Event>
  readonly #checkAddress: ReturnType<typeof addressCheck>
  readonly #checkOrigin: ReturnType<typeof originCheck>

  constructor(rules: Rules<Payload, Event>) {
    checkRules(rules)
    this.#rules = rules
    this.#checkAddress = addressCheck(rules)
    this.#checkOrigin = originCheck(rules)
  }

  /** Shows that a request is genuine, and parses it. */
  async authenticate(from: HttpRequest | Request, occasion: Occasion): Promise<Delivery> {
    const { scheme, limits: own, tolerance = scheme.tolerance ?? 300 } = this.#rules
    // A bad secret is the app's fault, and must not hide behind the refusal of a bad request.
    const keys: Key[] = []
    for (const secret of checkSecrets(scheme, occasion.secret)) {
      keys.push(await keyOf(scheme, secret, 'verify'))
    }
    const request = toHttpRequest(from, own)
    const inherited = HttpRequest.sourceOf(request).limits
    const limits = own ? mergeLimits(inherited, own) : inherited
    const { headers } = request.raw
    this.#checkAddress?.(occasion.ip ?? request.ip)
    this.#checkOrigin?.(request)
    const { signatures, id, timestamp } = readClaims(scheme, headers)

    if (own) this.#checkSize(Number(headers.get('Content-Length')), limits)
    const sent = await request.bytes()
    const contentType = headers.get('Content-Type') ?? ''
    const inQuery = !sent.length && (!contentType || request.is('GET', 'HEAD'))
    const bytes = inQuery ? queryOf(request) : sent
    this.#checkSize(bytes.length, limits)

    for (const url of this.#spellings(request)) {
      const parts = await signedParts(scheme, { id, timestamp, body: bytes, inQuery, url })
      if (!(await isSignedBy(keys, signatures, parts))) continue

      const body = parsePayload(scheme, bytes, inQuery ? formType : contentType, limits)
      return {
        timestamp:
          scheme.timestamp &&
          checkAge(scheme, timestamp || readTimestamp(scheme, headers, body), tolerance),
        event: readPlaces(scheme.event, headers, body),
        id: id || readPlaces(scheme.id, undefined, body),
        body,
        bytes,
        hasSignedQuery: !inQuery && coversQuery(parts, url),
      }
    }
    throw badSignature('invalid', 'The signature does not match the request')
  }

  acceptsEvent({ event }: Delivery): boolean {
    const { events } = this.#rules
    return events === undefined || listOf(events).includes(event as Event)
  }

  /** Checks a genuine delivery's event and payload. */
  accept(delivery: Delivery, scope?: Scope): Awaitable<Webhook<Payload, Event>> {
    const { scheme, schema } = this.#rules
    const { event, body, id, timestamp, bytes } = delivery
    if (!this.acceptsEvent(delivery)) {
      const message = event ? `The event ${event} is not accepted` : 'The webhook names no event'
      throw new HttpError(422, message, { code: 'webhook_event_not_accepted' })
    }
    const sent = scheme.unwrap ? scheme.unwrap(body) : body
    const webhookOf = (payload: unknown): Webhook<Payload, Event> =>
      ({ event, payload, id, timestamp, bytes }) as Webhook<Payload, Event>
    return schema ? validate(schema, sent, scope).then(webhookOf) : webhookOf(sent)
  }

  /** Dunder's own request knows only the route's limit, and a query is not a body to it. */
  #checkSize(size: number, limits: Limits): void {
    const { bodySize = Infinity } = this.#rules.limits ?? {}
    if (size > bodySize) throw limitExceeded(limits, 'bodySize')
  }

  /** Each URL that the sender may have signed. */
  #spellings(request: HttpRequest): string[] {
    const { scheme, url: known } = this.#rules
    const url = known ? Object.assign(new URL(known), { search: request.url.search }) : request.url
    return scheme.urlSpellings?.(url) ?? [url.href]
  }
}

function checkRules(rules: Rules<unknown, string>): void {
  const { scheme, events, schema, tolerance, limits, url } = rules
  checkOptionNames(rules)
  checkScheme(scheme)
  // They are laid over each request's own, but a bad one should not wait for a request.
  if (limits) mergeLimits(defaultLimits, limits)
  if (events !== undefined && !listOf(events).length) {
    throw new TypeError('events is empty; name some, or leave it out to accept all')
  }
  if (events !== undefined && !scheme.event) {
    throw new TypeError(`The ${scheme.name} scheme names no events; leave events out`)
  }
  if (schema && !schema['~standard']) throw new TypeError('schema is not a Standard Schema')
  if (url !== undefined && !URL.canParse(url)) throw new TypeError(`url is not absolute: ${url}`)
  if (tolerance === undefined) return
  if (!(tolerance >= 0)) throw new RangeError(`tolerance must be seconds, not ${tolerance}`)
  if (!scheme.timestamp) {
    throw new TypeError(`The ${scheme.name} scheme has no timestamp; leave tolerance out`)
  }
}

function coversQuery(signed: SignedParts, url: string): boolean {
  const query = /\?.+/.exec(url)?.[0]
  return !!query && signed.some((part) => typeof part === 'string' && part.includes(query))
}

function queryOf({ raw }: HttpRequest): Bytes {
  return toBytes(/\?([^#]*)/.exec(raw.url)?.[1] ?? '')
}

async function validate<Payload>(
  schema: StandardSchema<unknown, Payload>,
  payload: unknown,
  scope: Scope | undefined,
): Promise<Payload> {
  const result = await schema['~standard'].validate(payload, { libraryOptions: { scope } })
  if (result.issues) throw new ValidationError(toFieldErrors(result.issues, 'payload'))
  return result.value
}
