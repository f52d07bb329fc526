import { HttpController } from 'dunder'
import { view } from 'dunder/view'

export default class Home extends HttpController<'/'> {
  static input = { get: { public: true } }

  get() {
    return view('pages/home', { origin: this.request.url.origin })
  }
}
