import { ConflictError, HttpError, ServiceUnavailableError } from '../../http/errors.ts'
import type { HttpRequest } from '../../http/request.ts'
import { hexDigest } from '../../primitives/digest.ts'
import type { Store } from '../../store/index.ts'
import { join } from '../bytes.ts'
import { Ledger } from './ledger.ts'
import type { Rules, Webhook } from './types.ts'
import { eventNotAccepted, type Occasion, Verifier } from './verifier.ts'

/** The settings that decide whether a handler runs. */
export interface HandlingRules<Payload, Event extends string> extends Rules<Payload, Event> {
  /** `ignore` acknowledges a genuine event that is not in `events`, so that it is not retried. Default `refuse`. */
  otherEvents?: 'refuse' | 'ignore'
  /** Seconds for which a handled delivery is remembered. Default 345,600: four days. */
  ttl?: number
  /** Seconds after which a handler that has not ended is taken for dead. Default 60. */
  lease?: number
  /** What makes two deliveries the same. Default: the id, or else the bytes. */
  key?(webhook: Webhook<NoInfer<Payload>, NoInfer<Event>>): string
}

interface HandlingOccasion extends Occasion {
  store: Store | undefined
  namespace: string | undefined
  log(event: string, error: unknown): void
}

/** Leave to run the handler. `settle` must be told how it ended, and never throws. */
interface Ticket<Payload, Event extends string> {
  webhook: Webhook<Payload, Event>
  settle?(hasSucceeded: boolean): Promise<void>
}

const retrySoon = { 'Retry-After': '5' }

/** Verifies a delivery, and decides whether its handler is to run. */
export class Admission<Payload, Event extends string> {
  readonly #rules: HandlingRules<Payload, Event>
  readonly #verifier: Verifier<Payload, Event>
  readonly #ttl: number
  readonly #lease: number

  constructor(rules: HandlingRules<Payload, Event>) {
    const { ttl = 345_600, lease = Math.min(ttl, 60) } = rules
    if (!(lease > 0 && lease <= ttl && Number.isFinite(ttl))) {
      throw new RangeError(
        `lease (${lease}) and ttl (${ttl}) must be seconds, with 0 < lease <= ttl`,
      )
    }
    this.#rules = rules
    this.#verifier = new Verifier(rules)
    this.#ttl = ttl
    this.#lease = lease
  }

  /** Gives a ticket, or the acknowledgement of a delivery that needs no handling. */
  async admit(
    request: HttpRequest,
    occasion: HandlingOccasion,
  ): Promise<Ticket<Payload, Event> | Response> {
    const { store, log, namespace = request.base + request.path } = occasion
    // A binding that is not set must not turn de-duplication off unnoticed.
    if ('store' in this.#rules && typeof store?.add !== 'function') {
      throw new TypeError("The webhook's store is not a Store; check that its binding is set")
    }
    let webhook: Webhook<Payload, Event>
    try {
      webhook = await this.#verifier.verify(request, occasion)
    } catch (error) {
      const isOtherEvent = error instanceof HttpError && error.code === eventNotAccepted
      if (isOtherEvent && this.#rules.otherEvents === 'ignore') return acknowledge('ignored')
      throw error
    }
    if (!store) return { webhook }

    const ledger = new Ledger(store, await this.#digest(webhook, namespace))
    const state = await ledger.claim(this.#lease).catch((cause) => {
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
    const settle = (hasSucceeded: boolean): Promise<void> =>
      (hasSucceeded ? ledger.complete(this.#ttl) : ledger.release()).catch((error) =>
        log('failed to record how a webhook ended', error),
      )
    return { webhook, settle }
  }

  #digest(webhook: Webhook<Payload, Event>, namespace: string): Promise<string> {
    const { scheme, key } = this.#rules
    const identity = key ? key(webhook) : (webhook.id ?? webhook.bytes)
    if (key && (typeof identity !== 'string' || !identity)) {
      throw new TypeError("The webhook's key() must return text that is not empty")
    }
    return hexDigest(join([`${scheme.name}\n${namespace}\n`, identity]))
  }
}

function acknowledge(outcome: 'duplicate' | 'ignored'): Response {
  return new Response(null, { status: 200, headers: { 'Webhook-Outcome': outcome } })
}
