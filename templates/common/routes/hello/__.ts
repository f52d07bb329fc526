import { HttpController } from 'dunder'

// `__` takes any one segment: /hello/ada, /hello/grace.
export default class Hello extends HttpController<'/hello/__'> {
  static input = { get: { public: true } }

  get() {
    return { message: `${this.context.greeting}, ${this.segment}` }
  }
}
