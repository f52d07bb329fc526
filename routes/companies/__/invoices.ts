import { HttpController, type Input, json } from 'dunder'
import { z } from 'zod'
import { bearer } from '../../../app/guards.ts'
import { invoiceSearch, newInvoice } from '../../../app/inputs.ts'
import { Invoice } from '../../../app/records.ts'
import { Invoices } from '../../../app/services/invoices.ts'

export default class InvoiceList extends HttpController<'/companies/__/invoices'> {
  static input = {
    get: {
      summary: "List a company's invoices",
      query: invoiceSearch,
      returns: z.object({ invoices: z.array(Invoice) }),
    },
    post: {
      summary: 'Add an invoice',
      guards: [bearer],
      body: newInvoice,
      returns: Invoice,
      responses: { 201: 'The invoice' },
    },
  }

  async get({ query }: Input<typeof InvoiceList.input.get>) {
    return { invoices: await this.inject(Invoices).list(this.context.company.slug, query) }
  }

  async post({ body }: Input<typeof InvoiceList.input.post>) {
    const invoice = await this.inject(Invoices).add({ ...body, company: this.context.company.slug })
    const Location = `${this.request.path}/${invoice.number}`
    return json(invoice, { status: 201, headers: { Location } })
  }
}
