import { HttpController, type Input } from 'dunder'
import { events } from 'dunder/events'
import { paymentsHeaders, paymentsQuery } from '../../../app/inputs.ts'
import { Invoice } from '../../../app/records.ts'
import { Payments } from '../../../app/services/payments.ts'

/** In milliseconds. */
const interval = 1000

// A stream ends after so many looks, and the browser connects again. That has the guards judge it
// afresh, and keeps the queries of one request few, since Workers limit them.
const looks = 30

/**
 * A company's payments as they arrive. The webhook may reach another isolate or process, which shares
 * no memory with this one, so the stream learns of payments from the database.
 */
export default class PaymentFeed extends HttpController<'/companies/__/payments'> {
  static input = {
    get: {
      summary: "Follow a company's payments",
      description:
        'The stream starts after the event that Last-Event-ID or `after` names, or else at the present. It ends after 30 seconds: connect again with the last id.',
      query: paymentsQuery,
      headers: paymentsHeaders,
      responses: {
        200: { description: 'Server-sent events', events: { ready: {}, paid: Invoice } },
      },
    },
  }

  async get({ query, headers }: Input<typeof PaymentFeed.input.get>) {
    const { company, caller } = this.context
    const payments = this.inject(Payments)
    let last = headers['last-event-id'] ?? query.after ?? (await payments.latest(company.slug))

    return events(
      async function* ({ signal }) {
        // With an id from the start, a client misses nothing while it connects again.
        yield { event: 'ready', id: last }
        for (let look = 0; look < looks && !signal.aborted; look++) {
          for (const { order, invoice } of await payments.after(company.slug, last, caller)) {
            last = order
            yield { event: 'paid', id: order, data: invoice }
          }
          await new Promise((resolve) => setTimeout(resolve, interval))
        }
      },
      { retry: interval },
    )
  }
}
