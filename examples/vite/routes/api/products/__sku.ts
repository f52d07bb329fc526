import { HttpController, NotFoundError } from 'dunder'
import { products } from '../../../app/products.ts'

export default class Product extends HttpController<'/api/products/__sku'> {
  enter() {
    const product = products.find(({ sku }) => sku === this.params.sku)
    if (!product) throw new NotFoundError('No such product')
    return { product }
  }
}
