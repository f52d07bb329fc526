import { HttpController, type Input } from 'dunder'
import { z } from 'zod'

export default class Quote extends HttpController<'/api/products/__sku/quote'> {
  static input = {
    post: {
      public: true,
      body: z.object({ quantity: z.int().min(1, 'Order at least one').max(1000) }),
      returns: z.object({ total: z.int() }),
    },
  }

  post({ body }: Input<typeof Quote.input.post>) {
    return { total: this.context.product.price * body.quantity }
  }
}
