import { HttpController } from 'dunder'
import { signedIn } from '../app/guards.ts'
import { profile } from '../app/shapes.ts'

export default class Me extends HttpController<'/me'> {
  static guards = [signedIn]
  static input = { get: { returns: profile } }

  get() {
    return this.context.user
  }
}
