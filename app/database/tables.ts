// The schema that the migrations make, as Kysely's types. Change it with each migration.
import type { Generated, Selectable } from 'kysely'
import type { Invoice, Role } from '../records.ts'

interface InvoiceTable extends Omit<Invoice, 'status'> {
  id: Generated<number>
  payment: string | null
  payment_order: number | null
}

export interface Tables {
  companies: { slug: string; name: string; email: string; private: 0 | 1 }
  members: { company: string; user: string; role: Role }
  currencies: { code: string }
  invoices: InvoiceTable
  /** A view. */
  invoice_states: Selectable<InvoiceTable> & Pick<Invoice, 'status'>
  attachments: { invoice: string; name: string; size: number; key: string }
}
