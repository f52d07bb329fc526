import { HttpController, type Input, redirect } from 'dunder'
import { view } from 'dunder/view'
import { csrf, userOf } from '../../../app/auth.ts'
import { signedIn } from '../../../app/guards.ts'
import { invoiceForm, paging } from '../../../app/inputs.ts'
import { Invoices } from '../../../app/services/invoices.ts'
import { Payments } from '../../../app/services/payments.ts'
import type { Draft } from '../../../app/views/parts/_field.tsx'

/** A company's invoices as a page, with a form for those who are signed in. */
export default class Ledger extends HttpController<'/companies/__/ledger'> {
  static use = [csrf.middleware()]
  static input = { get: { query: paging }, post: { guards: [signedIn] } }

  async enter() {
    return { user: await userOf(this) }
  }

  get({ query }: Input<typeof Ledger.input.get>) {
    return this.#show(query.page)
  }

  async post() {
    // In `static input` a failure would be a problem document. Here it is the form, filled in again.
    const values = await this.request.all()
    const { ok, data, errors } = await invoiceForm.validate(values, this)
    if (!ok) return this.#show(1, { values, errors })

    const amount = Math.round(data.amount * 100)
    await this.inject(Invoices).add({ ...data, amount, company: this.context.company.slug })
    return redirect(this.request.path, { status: 303 })
  }

  async #show(page: number, draft?: Draft) {
    const { company, user } = this.context
    // Read before the invoices, so that a payment in between is in the list or in the stream.
    const lastPayment = await this.inject(Payments).latest(company.slug)
    const service = this.inject(Invoices)
    const [invoices, currencies, token] = await Promise.all([
      service.list(company.slug, { page }),
      service.currencies(),
      csrf.issue(this),
    ])
    const data = { company, invoices, page, lastPayment, user, currencies, token, draft }
    return view('pages/ledger', data, { status: draft ? 422 : 200 })
  }
}
