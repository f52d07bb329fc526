import { HttpController, NotFoundError } from 'dunder'
import { Invoice } from '../../../../app/records.ts'
import { Invoices } from '../../../../app/services/invoices.ts'

export default class OneInvoice extends HttpController<'/companies/__/invoices/__number'> {
  static input = { get: { summary: 'Read an invoice', returns: Invoice } }

  async enter() {
    const { company } = this.inherited
    const invoice = await this.inject(Invoices).find(company.slug, this.params.number)
    if (!invoice) throw new NotFoundError('No such invoice', { code: 'invoice_not_found' })
    return { invoice }
  }

  get() {
    return this.context.invoice
  }
}
