import { HttpController } from 'dunder'

export default class Home extends HttpController<'/'> {
  get() {
    return { name: 'Dunder invoicing' }
  }
}
