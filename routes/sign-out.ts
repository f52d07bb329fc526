import { HttpController, redirect } from 'dunder'
import { csrf, setSession } from '../app/auth.ts'

export default class SignOut extends HttpController<'/sign-out'> {
  static use = [csrf.middleware()]
  static input = { post: { public: true } }

  post() {
    setSession(this, null)
    return redirect('/', { status: 303 })
  }
}
