import { HttpController } from 'dunder'

export default class Home extends HttpController<'/'> {
  // Runs for this path and all below it. What it returns is their context.
  enter() {
    return { greeting: 'Hello' }
  }

  get() {
    return { message: `${this.context.greeting}, world` }
  }
}
