import { ExceptionHandler, type HttpError } from 'dunder'
import { view } from 'dunder/view'

/** A browser gets a refusal in the site's layout. All else is left to the built-in answer. */
export default class Errors extends ExceptionHandler {
  exec({ status, title, message }: HttpError) {
    if (status >= 500 || !this.request.header('Accept')?.includes('text/html')) return undefined
    return view('pages/error', { status, title, message }, { headers: { Vary: 'Accept' } })
  }
}
