import { HttpController } from 'dunder'

// `__` takes any one segment: /hello/ada, /hello/grace.
export default class Hello extends HttpController<'/hello/__'> {
  get() {
    return { message: `${this.context.greeting}, ${this.segment}` }
  }
}
