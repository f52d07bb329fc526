import { HttpController, type Input, redirect } from 'dunder'
import { validator } from 'dunder/validation'
import { view } from 'dunder/view'
import { csrf, setSession, userOf } from '../app/auth.ts'

/** Takes a token that was issued elsewhere, and keeps it in a cookie. No route hands tokens out. */
export default class SignIn extends HttpController<'/sign-in'> {
  static use = [csrf.middleware()]
  static input = {
    get: { public: true },
    post: {
      public: true,
      query: validator({ company: 'slug' }),
      body: validator({ token: 'string' }),
    },
  }

  async get() {
    return view('pages/sign-in', { token: await csrf.issue(this) })
  }

  async post({ query, body }: Input<typeof SignIn.input.post>) {
    const pasted = body.token?.trim() ?? ''
    if (await userOf(this, pasted)) {
      setSession(this, pasted)
      return redirect(query.company ? `/companies/${query.company}/ledger` : '/', { status: 303 })
    }
    const draft = { values: {}, errors: { token: ['That token is not valid, or has expired'] } }
    return view('pages/sign-in', { token: await csrf.issue(this), draft }, { status: 422 })
  }
}
