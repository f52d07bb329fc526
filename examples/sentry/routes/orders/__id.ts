import { startSpan } from '@sentry/cloudflare'
import { HttpController, NotFoundError } from 'dunder'
import { z } from 'zod'
import { signedIn } from '../../app/guards.ts'
import { findOrder } from '../../app/orders.ts'

export default class Order extends HttpController<'/orders/__id'> {
  static guards = [signedIn]
  static input = { get: { returns: z.object({ id: z.string(), total: z.int() }) } }

  async enter() {
    const order = await startSpan({ name: 'find order' }, () =>
      findOrder(this.params.id, this.inherited.user.sub),
    )
    if (!order) throw new NotFoundError('No such order')
    return { order }
  }

  get() {
    return this.context.order
  }
}
