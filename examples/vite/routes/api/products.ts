import { HttpController } from 'dunder'
import { z } from 'zod'
import { products } from '../../app/products.ts'

const product = z.object({ sku: z.string(), name: z.string() })

export default class Products extends HttpController<'/api/products'> {
  static input = { get: { public: true, returns: product.array() } }

  get() {
    return products
  }
}
