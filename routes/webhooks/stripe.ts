import { HttpController } from 'dunder'
import { stripe, webhook } from 'dunder/webhook'
import { z } from 'zod'
import { Payments } from '../../app/services/payments.ts'
import { bestStore } from '../../app/stores.ts'

const paymentIntent = z.object({
  id: z.string(),
  amount_received: z.int(),
  currency: z.string().toUpperCase(),
  metadata: z.object({ invoice: z.string().optional() }),
})

const succeeded = webhook({
  scheme: stripe,
  secret: ({ env }) => env.STRIPE_WEBHOOK_SECRET,
  events: ['payment_intent.succeeded'],
  otherEvents: 'ignore',
  schema: z.object({ data: z.object({ object: paymentIntent }) }),
  // Stripe may send an event more than once. With a store, the handler sees one copy.
  store: bestStore(),
})

export default class Stripe extends HttpController<'/webhooks/stripe'> {
  // Checking the signature is this route's guard.
  static use = [succeeded]
  static input = { post: { returns: z.object({ paid: z.string().nullable() }) } }

  async post() {
    const { id, amount_received, currency, metadata } = succeeded.of(this).payload.data.object
    // The Stripe account may take payments for other things too.
    if (!metadata.invoice) return { paid: null }
    const number = metadata.invoice
    await this.inject(Payments).settle({ id, number, amount: amount_received, currency })
    return { paid: number }
  }
}
