import { HttpController } from 'dunder'

export default class Home extends HttpController<'/'> {
  // Anyone may call get(). To ask for more, list guards in `static guards` instead.
  static input = { get: { public: true } }

  // Runs for this path and all below it. What it returns is their context.
  enter() {
    return { greeting: 'Hello' }
  }

  get() {
    return { message: `${this.context.greeting}, world` }
  }
}
