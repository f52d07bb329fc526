import { ConflictError, ServiceUnavailableError, ValidationError } from '../../http/errors.ts'
import type { HttpRequest } from '../../http/request.ts'
import { hexDigest } from '../../primitives/digest.ts'
import { shortTimeout } from '../../primitives/store-deadline.ts'
import { longestDelay } from '../../primitives/timers.ts'
import type { Store } from '../../store/index.ts'
import { join } from '../bytes.ts'
import type { WaitUntil } from './hold.ts'
import { Ledger } from './ledger.ts'
import { isProbe, isUnsigned } from './probe.ts'
import type { Rules, Webhook } from './types.ts'
import { type Delivery, type Occasion, Verifier } from './verifier.ts'

/** The settings that decide whether a handler runs. */
export interface HandlingRules<Payload, Event extends string> extends Rules<Payload, Event> {
  /** `ignore` acknowledges a genuine event that is not in `events`, so that it is not retried. Default `refuse`. */
  otherEvents?: 'refuse' | 'ignore'
  /** Seconds for which a handled delivery is remembered. Default 345,600: four days. */
  ttl?: number
  /** Seconds after which a handler that has not ended is taken for dead. Default 60. */
  lease?: number
  /** Milliseconds that each call on the store may take. Default 3,000. */
  timeout?: number
  /** What makes two deliveries the same. Default: the id, or else the bytes and a query that is signed. */
  key?(webhook: Webhook<NoInfer<Payload>, NoInfer<Event>>): string
}

interface HandlingOccasion extends Occasion {
  store: Store | undefined
  namespace: string | undefined
  log(event: string, error: unknown): void
  waitUntil: WaitUntil
}

/** Leave to run the handler. `settle` must be told the answer's status, or nothing after a throw. It never throws. */
interface Ticket<Payload, Event extends string> {
  webhook: Webhook<Payload, Event>
  settle?(status: number | undefined): Promise<void>
}

const retrySoon = { 'Retry-After': '5' }

/** Verifies a delivery, and decides whether its handler is to run. */
export class Admission<Payload, Event extends string> {
  readonly #rules: HandlingRules<Payload, Event>
  readonly #verifier: Verifier<Payload, Event>
  readonly #ttl: number
  readonly #lease: number
  readonly #timeout: number

  constructor(rules: HandlingRules<Payload, Event>) {
    const { ttl = 345_600, lease = Math.min(ttl, 60), timeout = shortTimeout } = rules
    if (!(lease > 0 && lease <= ttl && Number.isFinite(ttl))) {
      throw new RangeError(
        `lease (${lease}) and ttl (${ttl}) must be seconds, with 0 < lease <= ttl`,
      )
    }
    if (!(typeof timeout === 'number' && timeout >= 1 && timeout <= longestDelay)) {
      throw new RangeError(`timeout must be from 1 to ${longestDelay} milliseconds, not ${timeout}`)
    }
    this.#rules = rules
    this.#verifier = new Verifier(rules)
    this.#ttl = ttl
    this.#lease = lease
    this.#timeout = timeout
  }

  /** Gives a ticket, or the acknowledgement of a delivery that needs no handling. */
  async admit(
    request: HttpRequest,
    occasion: HandlingOccasion,
  ): Promise<Ticket<Payload, Event> | Response> {
    const { scheme, otherEvents } = this.#rules
    const { store, namespace = request.base + request.path } = occasion
    // A binding that is not set must not turn de-duplication off unnoticed.
    if ('store' in this.#rules && typeof store?.add !== 'function') {
      throw new TypeError("The webhook's store is not a Store; check that its binding is set")
    }
    let delivery: Delivery
    try {
      delivery = await this.#verifier.authenticate(request, occasion)
    } catch (error) {
      if (isUnsigned(scheme, request, error) && (await isProbe(scheme, request, 'unsigned')))
        return new Response()
      throw error
    }
    if (await isProbe(scheme, request, 'signed')) return new Response()

    // A provider takes no endpoint that fails its handshake, so one that the handler will not get is answered here.
    const handshake = scheme.handshake?.(delivery.body)
    if (!this.#verifier.acceptsEvent(delivery)) {
      if (handshake) return handshake
      if (otherEvents === 'ignore') return acknowledge('ignored')
    }
    let webhook: Webhook<Payload, Event>
    try {
      webhook = await this.#verifier.accept(delivery, occasion.scope)
    } catch (error) {
      if (handshake && error instanceof ValidationError) return handshake
      throw error
    }
    // Each copy of a handshake needs the answer, which the acknowledgement of a duplicate is not.
    if (!store || handshake) return { webhook }

    const query = delivery.hasSignedQuery ? request.url.search : ''
    const ledger = new Ledger(store, await this.#digest(webhook, namespace, query), this.#timeout)
    return this.#claim(webhook, ledger, occasion)
  }

  async #claim(
    webhook: Webhook<Payload, Event>,
    ledger: Ledger,
    { log, waitUntil }: HandlingOccasion,
  ): Promise<Ticket<Payload, Event> | Response> {
    const state = await ledger.claim(this.#lease).catch((cause) => {
      waitUntil(ledger.abandon())
      log('failed to claim a webhook', cause)
      throw new ServiceUnavailableError('Deliveries cannot be recorded now; send it again', {
        code: 'webhook_store_unavailable',
        headers: retrySoon,
        cause,
      })
    })
    if (state === 'done') return acknowledge('duplicate')
    // A 2xx here would end the sender's retries, though the copy that runs may yet fail.
    if (state === 'running') {
      throw new ConflictError('A copy of this delivery is being handled; send it again later', {
        code: 'webhook_in_progress',
        headers: retrySoon,
      })
    }
    const settle = (status: number | undefined): Promise<void> =>
      (isHandled(status) ? ledger.complete(this.#ttl) : ledger.release()).catch((error) =>
        log('failed to record how a webhook ended', error),
      )
    return { webhook, settle }
  }

  #digest(webhook: Webhook<Payload, Event>, namespace: string, query: string): Promise<string> {
    const { scheme, key } = this.#rules
    const identity = key ? key(webhook) : (webhook.id ?? webhook.bytes)
    if (key && (typeof identity !== 'string' || !identity)) {
      throw new TypeError("The webhook's key() must return text that is not empty")
    }
    const place = typeof identity === 'string' ? namespace : namespace + query
    return hexDigest(join([`${scheme.name}\n${place}\n`, identity]))
  }
}

/** These redirects ask for the same delivery at another URL, and that one must not pass for a duplicate. */
function isHandled(status: number | undefined): boolean {
  return status !== undefined && status < 400 && ![301, 307, 308].includes(status)
}

function acknowledge(outcome: 'duplicate' | 'ignored'): Response {
  return new Response(null, { status: 200, headers: { 'Webhook-Outcome': outcome } })
}
