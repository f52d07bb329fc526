import { exchangeOf } from '../core/scope.ts'
import { type Responder, respond, type Scope } from '../core/scope-types.ts'
import { refuseMisspelt } from '../primitives/known-keys.ts'
import { longestDelay } from '../primitives/timers.ts'
import { Channel } from './channel.ts'
import { openingText } from './format.ts'
import { sendEvents } from './send.ts'
import type { EventMessage, EventStream, EventsOptions, Producer } from './types.ts'

/** Bun closes a connection that is idle for 10 s, and counts that time in steps of 4 s. */
const usualHeartbeat = 5000

const usualHeaders = {
  'Content-Type': 'text/event-stream; charset=utf-8',
  // Compression, and nginx's buffer, would hold events back.
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
}

/**
 * Answers with server-sent events: one for each value that `produce` yields, as fast as the client
 * reads them. When the client leaves, `signal` is aborted and the generator's `finally` runs.
 *
 * @example
 * get() {
 *   return events(async function* ({ signal, lastEventId }) {
 *     for await (const invoice of payments(lastEventId, signal)) {
 *       yield { event: 'paid', id: invoice.id, data: invoice }
 *     }
 *   })
 * }
 */
export function events<Name extends string, Message extends EventMessage<Name>>(
  produce: Producer<Message>,
  options: EventsOptions = {},
): EventStream<Message> {
  if (typeof produce !== 'function') {
    throw new TypeError('events() takes a function, as in events(async function* () { … }).')
  }
  refuseMisspelt('events()', options, ['heartbeat', 'retry', 'headers'])
  const { heartbeat, retry } = options
  if (heartbeat !== false) checkDelay('heartbeat', heartbeat, 1)
  checkDelay('retry', retry, 0)
  return new EventResponder(produce, options) as Responder as EventStream<Message>
}

function checkDelay(name: string, delay: number | undefined, least: number): void {
  if (delay === undefined || (Number.isInteger(delay) && delay >= least && delay <= longestDelay))
    return
  throw new RangeError(
    `events(): ${name} must be a whole number of milliseconds from ${least} to ${longestDelay}, not ${delay}`,
  )
}

/** A class, since a handler's plain object is sent as JSON. */
class EventResponder implements Responder {
  readonly #produce: Producer<EventMessage>
  readonly #options: EventsOptions

  constructor(produce: Producer<EventMessage>, options: EventsOptions) {
    this.#produce = produce
    this.#options = options
  }

  [respond](scope: Scope, status = 200): Response {
    const { heartbeat = usualHeartbeat, retry } = this.#options
    const headers = new Headers(this.#options.headers)
    for (const [name, value] of Object.entries(usualHeaders)) {
      if (!headers.has(name)) headers.set(name, value)
    }
    const channel = new Channel(heartbeat)
    channel.write(openingText(retry))
    sendEvents(this.#produce, channel, exchangeOf(scope))
    return new Response(channel.body, { status, headers })
  }
}
